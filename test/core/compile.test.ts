import { expect, test } from 'vitest'
import { spaceOf } from '../../src/core/instance.js'
import { openFast } from '../../src/core/iterate/compile.js'
import { flags } from '../../src/index.js'

test('code is generated exactly where the runtime allows it, so the two projects test two paths', ({ task }) => {
  const cursor = openFast(spaceOf('flags', flags('a', 'b')), 0n)
  expect(cursor.constructor.name).toBe(
    task.file.projectName === 'without code generation' ? 'ProductCursor' : 'Compiled',
  )
})
