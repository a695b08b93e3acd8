import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import * as x from 'exhaust-ts'
import { typeIn } from 'exhaust-ts/types'
import * as D from 'io-ts/lib/Decoder.js'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import * as z from 'zod'
import { thrownBy } from '../support/laws.js'
import { runNode } from '../support/vitest-run.js'
import { COMPILERS, projectsIn, tsconfig } from './compilers.js'

const TYPES = `
import type { Either } from 'fp-ts/Either'
import type { NonEmptyArray } from 'fp-ts/NonEmptyArray'
import type { Option } from 'fp-ts/Option'
import type { ReadonlyNonEmptyArray } from 'fp-ts/ReadonlyNonEmptyArray'
import * as D from 'io-ts/Decoder'
const decoder = D.struct({ role: D.literal('a', 'b'), on: D.nullable(D.boolean) })
type Seen = 'a' | 'b' | 'c' | 1 | 2
enum Level { High = 2, Low = 1 }
enum Name { Z = 'z', A = 'a' }
const enum Bit { On = 1, Off = 0 }
type Role = 'c' | 'a' | 'b'
type Pair<L, R = L> = [L, R]
type Box<T> = { value: T | null }
type Result<T> = { ok: true; value: T } | { ok: false }
type Wrapped<T> = T extends unknown ? { of: T } : never
type Shape = { kind: 'square'; big: boolean; side: 1 } | { kind: 'circle'; big: boolean }
interface Base { z: boolean }
interface Derived extends Base { b: 1 | 2; a?: null }
type Tree = { kids: Tree[] }
interface List<T> { head: T; tail: List<T> | null }
type Nest<T> = { value: T; next?: Nest<[T]> }
type UserId = string & { readonly __brand: 'UserId' }
class Money { #cents = 0 }
type Order = { id: UserId; gift: boolean }
type Cart = { price?: Money; owner: UserId | null; gift: boolean }
/** @minimum 1
 * @maximum 3
 * @asType integer */
type Small = number
interface Tagged {
  /** @pattern ^[xy]$ */
  code: string | null
  /** @minItems 1
   * @maxItems 1 */
  sizes: Small[]
}
interface Mail {
  /** @format email */
  to: string
}
interface Props { onClose(): void; isOpen: () => boolean; load: () => Promise<'x' | 'y'> }
type Action = { type: 'up' } | { type: 'down' }
function reducer(state: 1 | 0, action: Action) { return state }
type Request = { role: Role; owner: boolean; locked?: boolean }
`

const b = z.boolean()
const oneOf = (...values) => z.literal(values)
const object = z.object
const Tree = object({
  get kids() {
    return z.array(Tree)
  },
})
const List = object({
  head: oneOf(2, 1),
  get tail() {
    return z.union([List, z.null()])
  },
})
const bounds = { maxLength: 2, maxDepth: 2, samples: ['s', 7, 8, 7n, new Date(5)] }

/** Each type, with its Zod twin. */
const TWINS = {
  Level: oneOf(2, 1),
  Name: oneOf('z', 'a'),
  'Bit | Name.A': oneOf(1, 0, 'a'),
  'Role | null | 2 | 1': oneOf('c', 'a', 'b', null, 2, 1),
  '-2 | 0': oneOf(-2, 0),
  '0 | -2 | 5n | undefined': oneOf(0, -2, 5n, undefined),
  'true | false': oneOf(true, false),
  '[boolean, Bit?]': z.tuple([b, oneOf(1, 0).optional()]),
  'readonly [Role, ...boolean[]]': z.tuple([oneOf('c', 'a', 'b')], b),
  "readonly ('b' | 'a')[]": z.array(oneOf('b', 'a')),
  "Pair<'b' | 'a'>": z.tuple([oneOf('b', 'a'), oneOf('b', 'a')]),
  'Box<2 | 1>': object({ value: oneOf(2, 1, null) }),
  'Result<2 | 1>': z.union([object({ ok: oneOf(true), value: oneOf(2, 1) }), object({ ok: oneOf(false) })]),
  "Wrapped<'b' | 'a'>": z.union([object({ of: oneOf('a') }), object({ of: oneOf('b') })]),
  "Omit<Shape, 'big'>": object({ kind: oneOf('circle', 'square') }),
  Shape: z.union([
    object({ kind: oneOf('square'), big: b, side: oneOf(1) }),
    object({ kind: oneOf('circle'), big: b }),
  ]),
  Derived: object({ z: b, b: oneOf(1, 2), a: z.null().optional() }),
  "Omit<Request, 'owner'>": object({ role: oneOf('c', 'a', 'b'), locked: b.optional() }),
  '{ b: boolean } & { a: boolean }': object({ b, a: b }),
  "Record<'b' | 'a', 2 | 1>": object({ b: oneOf(2, 1), a: oneOf(2, 1) }),
  "Partial<Record<'b' | 'a', boolean>>": object({ b: b.optional(), a: b.optional() }),
  'Record<string, boolean>': z.record(z.string(), b),
  'keyof Derived': oneOf('a', 'b', 'z'),
  "Exclude<Role, 'a'>": oneOf('b', 'c'),
  '`${2 | 1}px`': oneOf('1px', '2px'),
  "'z' | (string & {})": z.union([oneOf('z'), z.string()]),
  'Set<2 | 1>': z.set(oneOf(2, 1)),
  'ReadonlyMap<2 | 1, boolean>': z.map(oneOf(2, 1), b),
  '[Date, bigint, number]': z.tuple([z.date(), z.bigint(), z.number()]),
  unknown: z.unknown(),
  Tree,
  'List<2 | 1>': List,
  Tagged: object({ code: oneOf('x', 'y', null), sizes: z.tuple([oneOf(1, 2, 3)]) }),
  'NonEmptyArray<boolean>': z.array(b).min(1),
  'ReadonlyNonEmptyArray<boolean>': z.array(b).min(1),
  'Parameters<typeof reducer>': z.tuple([
    oneOf(1, 0),
    z.union([object({ type: oneOf('up') }), object({ type: oneOf('down') })]),
  ]),
  'D.TypeOf<typeof decoder>': object({ role: oneOf('a', 'b'), on: oneOf(null, false, true) }),
  'Option<2 | 1>': x.option([2, 1]),
  'Either<Bit, boolean>': x.either([1, 0], x.boolean),
}

describe.for(COMPILERS)('TypeScript $version', ({ home }) => {
  const project = projectsIn(home)
  const folder = project({ 'types.ts': TYPES })
  const type = (expression, options) => typeIn(join(folder, 'types.ts'), expression, options)
  beforeEach(() => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    return () => warn.mockRestore()
  })

  test.for(Object.keys(TWINS))('%s has the values of its twin, in order', (expression) => {
    const values = [...x.exhaust(type(expression), bounds)]
    expect(values).toStrictEqual([...x.exhaust(TWINS[expression], bounds)])
    expect(values.length).toBeGreaterThan(1)
  })

  test('a tuple may end after its rest', () => {
    const ending = type("[...boolean[], 'end']")
    expect([...x.exhaust(ending, { maxLength: 2 })]).toEqual([['end'], [false, 'end'], [true, 'end']])
    expect([['end', true], [], [true, true, 'end']].map(ending.is)).toEqual([false, false, true])
  })

  test('undefined is written out only where the options of the compiler allow it', () => {
    const valuesUnder = (options, expression) => {
      const file = join(project({ 'tsconfig.json': tsconfig(options), 'a.ts': '' }), 'a.ts')
      return [...x.exhaust(typeIn(file, expression), { explicitUndefined: true })]
    }
    const exact = { exactOptionalPropertyTypes: true }
    expect(valuesUnder({}, '{ a?: 1 }')).toStrictEqual([{}, { a: undefined }, { a: 1 }])
    expect(valuesUnder(exact, '{ a?: 1 } | [1?]')).toStrictEqual([{}, { a: 1 }, [], [1]])
    expect(valuesUnder(exact, '{ a?: 1 | undefined }')).toStrictEqual([{}, { a: undefined }, { a: 1 }])
    expect(valuesUnder({ strict: false }, '1 | null')).toStrictEqual([1, null])
  })

  test('a function returns one value of its type, and no report claims that those are all the functions', async () => {
    const props = [...x.exhaust(type('Props'))]
    const results = await Promise.all(
      props.map(async ({ onClose, isOpen, load }) => [onClose(), isOpen(), await load()].join()),
    )
    expect(results).toEqual([',false,x', ',false,y', ',true,x', ',true,y'])
    expect(thrownBy(() => x.check(type('Props'), ({ isOpen }) => isOpen())).findings[0].exact).toBe(false)
  })

  test('a brand or a class is never made up', () => {
    for (const call of [x.exhaust, x.boundaries, x.explore])
      expect(thrownBy(() => call(type('Order')))).toMatchObject({
        code: 'UNBOUNDED',
        paths: ['id'],
        message: expect.stringContaining('{ types: { UserId: [value, …] } }'),
      })
    expect(thrownBy(() => x.exhaust(type('Cart'))).paths).toEqual(['price', 'owner'])
    for (const call of [x.boundaries, x.explore]) {
      const carts = call(type('Cart'))
      expect([...carts].map(({ gift, ...rest }) => rest)).toEqual([{ owner: null }, { owner: null }])
      expect(carts.missing.map(({ path }) => path).sort()).toEqual(['owner', 'price'])
    }
  })

  test('the option types gives them values, which are all there are only under whole', () => {
    const failure = (ids) => thrownBy(() => x.check(type('Order', { types: { UserId: ids } }), ({ gift }) => gift))
    expect([failure(['u1']), failure(x.whole(['u1']))].map(({ findings }) => findings[0].exact)).toEqual([false, true])
    expect(failure(['u1']).counterexample).toEqual({ id: 'u1', gift: false })
    expect(thrownBy(() => type('Order', { types: { UserID: ['u1'] } })).message).toContain('include UserId')
  })

  test('a generic type that expands without end is cut, and says where', () => {
    const nests = x.explore(type('Nest<boolean>'))
    expect(nests.count()).toBeGreaterThan(100n)
    expect(nests.missing).toEqual([{ path: Array(12).fill('next').join('.'), what: 'the optional key' }])
  })

  test('the compiler takes the rows of explore', async () => {
    // biome-ignore lint/suspicious/noTemplateCurlyInString: they are the texts of types
    const texts = ['`0x${string}`', '`${string}-${number}`', '`${bigint}${Uppercase<string>}.`', 'Capitalize<string>']
    const expressions = [
      ...texts,
      'Tree',
      'Nest<number>',
      'Record<number, Role>',
      'Record<string, 1 | 2> & { a: 2 | 3 }',
      '{ a: 1; [key: string]: number }',
      '[string, ...number[], Role]',
    ]
    const lines = expressions.map(
      (expression, i) =>
        `const rows${i}: (${expression})[] = ${JSON.stringify([...x.explore(type(expression), { rows: 60 })])}`,
    )
    const judged = project({ 'rows.ts': `${TYPES}\n${lines.join('\n')}` })
    expect(await runNode([resolve('test/versions/node_modules/typescript/bin/tsc'), '-p', judged])).toMatchObject({
      stdout: '',
      code: 0,
    })
  })

  test('formats and built-in classes', () => {
    expect([...x.explore(type('Mail'), { rows: 50 })].filter(({ to }) => !/^\S+@\S+\.\S+$/.test(to))).toEqual([])
    const kinds = [...x.explore(type('RegExp | Uint8Array | Error'), { rows: 50 })].map((value) =>
      Object.prototype.toString.call(value),
    )
    expect(new Set(kinds)).toEqual(new Set(['[object RegExp]', '[object Uint8Array]', '[object Error]']))
  })

  test('every reading of a space works on a type', () => {
    const Request = type('Request')
    const twin = object({ role: z.enum(['c', 'a', 'b']), owner: b, locked: b.optional() })
    const mayEdit = ({ role, owner }) => role === 'a' || owner
    for (const read of [
      (source) => String(x.truthTable(source, mayEdit).minimize()),
      (source) => [...x.covering(source)],
      (source) => [...x.bySize(source, 5)],
      (source) => x.check(source, ({ role }) => role !== 'd', { lazy: true }),
      (source) => [...x.exhaust(source, { paths: { role: ['a'] } })],
      (source) => [...x.invalidInputs(source)].filter(({ reason }) => reason === 'missing'),
      x.outline,
    ])
      expect(read(Request)).toEqual(read(twin))
    const step = (floor, action) => Math.min(Math.max(floor + (action.type === 'up' ? 1 : -1), 0), 2)
    expect([...x.reachable({ from: 0, actions: type('Action'), step })]).toEqual([0, 1, 2])
    expect(thrownBy(() => x.exhaust(type('{ tree: Tree }'), { maxLength: 1 })).message).toContain(
      'tree: Tree needs maxDepth',
    )
  })

  test.for([
    ['an import', "import type { A } from './gone'", '{ a: A | null }', "a.ts:1 imports './gone'"],
    ['a mapped import', "import type { A } from './gone'", 'Partial<A>', "imports './gone'"],
    ['a base', "import type * as all from 'gone'\ninterface B extends all.A { b: 1 }", 'B[]', "imports 'gone'"],
    ['a value', "import { make } from 'gone'\nconst made = make()", 'typeof made', "imports 'gone'"],
    ['a name', '', 'Ordr', 'cannot find Ordr'],
    ['an expression', '', '{ a: ', 'must be a type'],
  ])('what is broken is named: %s', ([, code, expression, message]) => {
    const error = thrownBy(() => typeIn(join(project({ 'a.ts': code }), 'a.ts'), expression))
    expect(error).toMatchObject({ code: 'INVALID', message: expect.stringContaining(message) })
  })

  test.for(
    Object.entries({
      'errors elsewhere': { 'src/a.ts': "import type { B } from './gone'\ntype A = 2 | 1\nconst n: B & number = ''" },
      'a byte order mark and CRLF': { 'src/a.ts': '\ufeff// 😀\r\ntype A = 2 | 1 // the end' },
      'references and paths': {
        'tsconfig.json': JSON.stringify({
          files: [],
          references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
        }),
        'tsconfig.node.json': tsconfig({}, { include: ['vite.config.ts'] }),
        'tsconfig.app.json': tsconfig({ paths: { '@/*': ['./src/*'] } }, { include: ['src'] }),
        'vite.config.ts': '',
        'src/a.ts': "import type { A } from '@/b'",
        'src/b.ts': 'export type A = 2 | 1',
      },
      'a global in a .d.ts file': { 'src/a.ts': 'export {}', 'globals.d.ts': 'type A = 2 | 1' },
      'a package': {
        'src/a.ts': "import type { A } from 'ours'",
        'node_modules/ours/package.json': '{ "exports": "./source.ts" }',
        'node_modules/ours/source.ts': 'export type A = 2 | 1',
      },
    }),
  )('a project with %s', ([, files]) => {
    expect([...x.exhaust(typeIn(join(project(files), 'src/a.ts'), 'A'))]).toEqual([2, 1])
  })

  test('a type is read again once its file has changed', () => {
    const outside = project({ 'a.ts': "import type { B } from './b.js'", 'b.ts': 'export type B = 1' })
    const values = () => [...x.exhaust(typeIn(join(outside, 'a.ts'), 'B'))]
    expect(values()).toEqual([1])
    writeFileSync(join(outside, 'b.ts'), 'export type B = 2')
    expect(values()).toEqual([2])
  })
})

test('TypeScript 7.0 is refused, with what to install', () => {
  const folder = projectsHere({ 'a.ts': '', 'node_modules/typescript/package.json': '{ "version": "7.0.2" }' })
  expect(thrownBy(() => typeIn(join(folder, 'a.ts'), '1')).message).toMatch(/7\.0\.2 has no stable API.*npm install/)
})
const projectsHere = projectsIn('.')

test('without the plugin, derive shows the config, and the refusal of a Decoder shows derive', () => {
  expect(thrownBy(() => x.derive()).message).toMatch(/plugins: \[exhaustPlugin\(\)][\s\S]*typeIn/)
  expect(thrownBy(() => x.exhaust(D.boolean)).message).toContain('derive<D.TypeOf<typeof decoder>>()')
})

test('a file with no tsconfig is read', () => {
  const folder = mkdtempSync(join(tmpdir(), 'exhaust-ts-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  writeFileSync(join(folder, 'a.ts'), 'type A = Set<1> | null')
  expect([...x.exhaust(typeIn(join(folder, 'a.ts'), 'A'))]).toEqual([new Set(), new Set([1]), null])
})
