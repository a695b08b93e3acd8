import { truthTable } from 'exhaust-ts'
import { expect, test } from 'vitest'
import { canEdit, Request } from './policy.js'

// A change to the policy shows up in review as a change to policy.md.
test('the access policy', async () => {
  const table = truthTable(Request, { canEdit }).minimize()
  await expect(`${table.format('markdown')}\n`).toMatchFileSnapshot('policy.md')
})
