import { expect, test } from 'vitest'
import { cut, show } from '../../src/core/values/show.js'

class Point {
  x = 1
}
const loop = { name: 'loop' }
loop.self = [loop]
const shared = [1]
const revoked = Proxy.revocable({}, {})
revoked.revoke()

// Users store these texts in snapshots and titles.
test.for([
  ['[0, -0, 0n, "0", NaN, null, undefined]', [0, -0, 0n, '0', Number.NaN, null, undefined]],
  ['"a\\n\\"b\\u2028\\u007f\\u202e\\ud800"', 'a\n"b\u2028\x7f\u202e\ud800'],
  ['{ a: { "b c": [] }, [Symbol(s)]: Symbol(t) }', { a: { 'b c': [] }, [Symbol('s')]: Symbol('t') }],
  [
    '[none, some(true), left("x"), right(1), both(1, 2)]',
    [
      { _tag: 'None' },
      { _tag: 'Some', value: true },
      { _tag: 'Left', left: 'x' },
      { _tag: 'Right', right: 1 },
      { _tag: 'Both', left: 1, right: 2 },
    ],
  ],
  ['[{ _tag: "Some" }, { _tag: "None", a: 1 }]', [{ _tag: 'Some' }, { _tag: 'None', a: 1 }]],
  ['[Set {}, Set { 1, 2 }, Map { "a" => 1 }]', [new Set(), new Set([1, 2]), new Map([['a', 1]])]],
  [
    '[Date("1970-01-01T00:00:00.000Z"), Date(NaN), /a\\n/g, Uint8Array [1]]',
    [new Date(0), new Date(Number.NaN), /a\n/g, Uint8Array.of(1)],
  ],
  [
    '[Point { x: 1 }, URL("https://example.com/"), TypeError("no"), [Function Point]]',
    [new Point(), new URL('https://example.com'), new TypeError('no'), Point],
  ],
  ['{ name: "loop", self: [[Circular]] }', loop],
  ['[[1], [1]]', [shared, shared]],
  [
    '{ a: [Unreadable] }',
    {
      get a() {
        throw new Error('no')
      },
    },
  ],
  ['[[Unreadable]]', [revoked.proxy]],
])('shows %s', ([text, value]) => {
  expect(show(value)).toBe(text)
})

test('very deep or very repetitive data is cut short', () => {
  expect(show(Array.from({ length: 20_000 }).reduce((next) => [next], 1))).toMatch(/^\[{601}…]{601}$/)
  expect(show(Array.from({ length: 60 }).reduce((next) => [next, next], 1))).toContain('…')
})

test('a cut leaves no half of a character', () => {
  expect([cut('ab😀c', 3), cut('ab😀c', 4), cut('ab😀c', 5)]).toEqual(['ab…', 'ab😀…', 'ab😀c'])
})
