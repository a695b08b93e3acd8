import { boolean, flags, tuple } from 'exhaust-ts'
import { expect, test } from 'vitest'
import { spaceOfInstance } from '../../src/core/instance.js'
import { openFast } from '../../src/core/iterate/compile.js'

test('code is generated exactly where the runtime allows it, so the two projects test two paths', ({ task }) => {
  const cursor = openFast(spaceOfInstance('flags', flags('a', 'b')), 0n)
  expect(cursor.constructor.name).toContain(
    task.file.projectName === 'without code generation' ? 'ProductCursor' : 'Compiled',
  )
})

test('a product too wide to write out builds its parts anew, and its iterator can be cloned', () => {
  const wide = tuple(...new Array(200).fill(boolean), flags('on'))
  const factories = wide.factories()
  const first = factories.next().value
  wide.fromFactory(first).at(-1).on = 'changed'
  const fork = factories.clone()
  const endOfNext = (iterator) => wide.fromFactory(iterator.next().value).slice(-2)
  const expected = [
    [false, { on: true }],
    [true, { on: false }],
  ]
  expect([factories, factories, fork, fork].map(endOfNext)).toEqual([...expected, ...expected])
  expect(wide.fromFactory(first).at(-1)).toEqual({ on: false })
})
