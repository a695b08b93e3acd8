import { flags } from 'exhaust-ts'
import { expect, test } from 'vitest'
import { spaceOfInstance } from '../../src/core/instance.js'
import { openFast } from '../../src/core/iterate/compile.js'

test('code is generated exactly where the runtime allows it, so the two projects test two paths', ({ task }) => {
  const cursor = openFast(spaceOfInstance('flags', flags('a', 'b')), 0n)
  expect(cursor.constructor.name).toContain(
    task.file.projectName === 'without code generation' ? 'ProductCursor' : 'Compiled',
  )
})
