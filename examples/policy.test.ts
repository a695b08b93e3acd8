import { testTable } from 'exhaust-ts/vitest'
import { canEdit, Request } from './policy.js'

// If the code no longer does what policy.md says, this fails with the rule for what has changed.
testTable(Request, 'policy.md')('who may edit', { canEdit })
