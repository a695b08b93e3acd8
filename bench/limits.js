// Tries each limit from below and from far above, each in a process with a 256 MB heap and a time cap:
// node bench/limits.js [part of a name]
import { spawnSync } from 'node:child_process'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import * as x from 'exhaust-ts'
import { constantsIn, instrument } from 'exhaust-ts/code'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { operations } from 'exhaust-ts/openapi'
import { checkParallel } from 'exhaust-ts/parallel'
import { checkTable } from 'exhaust-ts/tables'
import { typeIn } from 'exhaust-ts/types'
import * as t from 'io-ts'
import * as z from 'zod'

const HEAP_MB = 256
const CAP_SECONDS = 90

const upTo = (n) => Array.from({ length: n }, (_, i) => i)
const fields = (n, field) => Object.fromEntries(upTo(n).map((i) => [`f${i}`, field]))
const nest = (levels, wrap, core) => upTo(levels).reduce((inner) => wrap(inner), core)
const flags = (n) => x.record(fields(n, x.boolean))
const parity = (value) => Object.values(value).filter(Boolean).length % 2 === 0
const member = (key, tag) => t.type({ [key]: t.literal(tag) })
const Tree = t.recursion('Tree', (tree) => t.union([t.null, t.tuple([tree, tree])]))
const Chain = t.recursion('Chain', (chain) => t.partial({ next: chain }))
const counters = (size) =>
  x.reachable({
    from: { a: 0, b: 0, c: 0 },
    actions: ['a', 'b', 'c'],
    step: (state, name) => ({ ...state, [name]: (state[name] + 1) % size }),
  })
const strings = (keywords) => x.boundaries(jsonSchema({ type: 'string', ...keywords }))
const nestedItems = (levels) =>
  jsonSchema(nest(levels, (items) => ({ type: 'array', items, maxItems: 1 }), { type: 'null' }))

const Order = z.object({
  total: z.number(),
  note: z.string().optional(),
  lines: z.array(z.object({ sku: z.string() })),
})

function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'exhaust-ts-'))
  process.on('exit', () => rmSync(folder, { recursive: true }))
  return folder
}

function fileWith(name, text) {
  const file = join(scratchFolder(), name)
  writeFileSync(file, text)
  return file
}

/** The constants of so many files, each of which imports the next. */
function constantsInChain(files, textOf) {
  const folder = scratchFolder()
  for (const i of upTo(files))
    writeFileSync(join(folder, `${i}.js`), `${i + 1 < files ? `import './${i + 1}.js'` : ''}\n${textOf(i)}`)
  return constantsIn(join(folder, '0.js'))
}
const comparisons = (count) => (file) =>
  upTo(count)
    .map((i) => `if (order.total > ${file * count + i}) note('word ${i}')`)
    .join('\n')

function postOf(schema, paths = 1) {
  const item = { post: { requestBody: { content: { 'application/json': { schema } } } } }
  return operations({ openapi: '3.1.0', paths: Object.fromEntries(upTo(paths).map((i) => [`/${i}`, item])) })[0]
}
const wide = (keys) => ({ type: 'object', properties: fields(keys, { type: 'integer', maximum: 9 }) })

const negated = (count) => x.range(1, count).map((n) => -n)
const growing = (actions) =>
  x.reachable({ from: { items: [] }, actions, step: ({ items }, item) => ({ items: [...items, item] }) })
const filteredPairs = (pairs) =>
  upTo(pairs).reduce(
    (values, i) => values.filter((value) => value[`f${2 * i}`] + value[`f${2 * i + 1}`] > 0),
    x.record(fields(2 * pairs, x.range(0, 2))),
  )
const tableOfKeys = (members) =>
  x.truthTable(
    t.union(upTo(members).map((i) => t.type({ tag: t.literal(i), [`k${i}`]: t.boolean }))),
    (value) => value[`k${value.tag}`],
  )
const tableOfRows = (rows, others) =>
  checkTable(
    { a: x.range(0, rows - 1), b: x.range(1, others) },
    { odd: ({ a }) => a % 2 },
    fileWith(
      'table.csv',
      `a,odd\n${upTo(rows)
        .map((a) => `${a},${a % 2}`)
        .join('\n')}`,
    ),
  )
const probed = (body) => new Function('note', instrument(`return (order) => {\n${body}\n}`, 'order.js').code)(() => {})
const tasks = (count, steps) => (schedule) =>
  Promise.all(
    upTo(count).map(async (task) => {
      for (let step = 0; step < steps; step++) await schedule.pause(`task ${task}`)
    }),
  )

const inParallel = (start, result = 'true', options = {}) =>
  checkParallel(`data:text/javascript,${start}; export const source = [1, 2], property = () => ${result}`, options)

const typed = (type) => typeIn(fileWith('type.ts', `export type T = ${type}`), 'T')

/** Uses a space in every way that costs in proportion to its schema. */
function exercise(instance) {
  const index = instance.count() / 3n
  const value = instance.at(index)
  if (instance.indexOf(value) !== index) throw new Error('indexOf is not the inverse of at')
  if ([...instance.reverse().slice(index, index + 1n)].length !== 1) throw new Error('a slice is empty')
  x.outline(instance)
  rulesOf(instance, () => false, { only: index })
}

function rulesOf(source, property, options) {
  try {
    x.check(source, property, { bail: false, ...options })
  } catch (error) {
    if (error instanceof x.CheckError) return error.rules
    throw error
  }
}

/** Name: [what should happen, the work, the heap in MB if it needs more]. */
const trials = {
  'toArray, 10^7 numbers': ['works', () => x.range(1, 1e7).toArray()],
  'toArray, 10^7 six-field records': [
    'works',
    () =>
      x
        .record(fields(6, x.range(1, 15)))
        .slice(0, 1e7)
        .toArray(),
    1024,
  ],
  'toArray, 2^40': ['LIMIT', () => x.bitset(40).toArray()],
  'truthTable, 10^6 rows of 7 columns': [
    'works',
    () =>
      x
        .truthTable(x.record(fields(6, x.range(0, 9))), (v) => v.f0 > v.f5)
        .minimize()
        .format(),
  ],
  'truthTable, 10^6 rows, formatted': [
    'works',
    () => x.truthTable(x.record(fields(6, x.range(0, 9))), (v) => v.f0 > v.f5).format(),
    768,
  ],
  'truthTable, 1,000 members with a key each': ['works', () => tableOfKeys(1000).minimize().format(), 512],
  'truthTable, 10,000 members with a key each': ['LIMIT', () => tableOfKeys(1e4)],
  'truthTable, 2^40': ['LIMIT', () => x.truthTable(x.bitset(40), String)],
  'check, 10^9': ['works', () => x.check(x.range(1, 1e9), (n) => n > 0)],
  'check, 2^60': ['LIMIT', () => x.check(x.bitset(60), () => true)],
  'check, half of 2^24 failing': ['works', () => rulesOf(flags(24), (v) => v.f3).length],
  'check, parity of 16 flags': ['works', () => rulesOf(flags(16), parity).length],
  'check, parity of 22 flags': ['works', () => rulesOf(flags(22), parity)],
  'check, rules over 10^6 integers': ['works', () => rulesOf(x.range(1, 1e6), (n) => n < 5e5).length],
  'scan, 10^8 for a count': [
    'works',
    () =>
      x
        .range(1, 1e8)
        .filter((n) => n % 3)
        .at(-1),
  ],
  'scan, 10^8 for an index': [
    'works',
    () =>
      x
        .range(1, 1e8)
        .map((n) => -n)
        .indexOf(-1e8),
  ],
  'scan, 10^8 under make': ['works', () => x.make({ factories: () => x.range(1, 1e8), fromFactory: String }).count()],
  'scan, 2^60': ['LIMIT', () => x.bitset(60).filter(Boolean).count()],
  'scan, an endless make': [
    'LIMIT',
    () => x.make({ factories: () => x.range(0, 2 ** 52), fromFactory: String }).count(),
  ],
  'distinct, 10^6 arrays': [
    'works',
    () =>
      x
        .range(1, 1e6)
        .map((n) => [n])
        .distinct()
        .count(),
  ],
  'values, an endless iterable': ['LIMIT', () => x.values(x.range(0, 2 ** 52)[Symbol.iterator]())],
  'checkLaws, an endless make': [
    'LIMIT',
    () => x.checkLaws(x.make({ factories: () => x.range(0, 2 ** 52), fromFactory: String })),
  ],
  'choices, ever longer paths': [
    'LIMIT',
    () =>
      x
        .generate((g) => {
          while (g.flip());
        })
        .count(),
  ],
  'nesting, 500 structs': ['works', () => x.exhaust(nest(500, (a) => t.type({ a }), t.boolean)).toArray()],
  'nesting, 499 partials': ['works', () => exercise(x.exhaust(nest(499, (a) => t.partial({ a }), t.boolean)))],
  'nesting, 499 partials, as a table': [
    'works',
    () =>
      x
        .truthTable(
          nest(499, (a) => t.partial({ a }), t.boolean),
          () => 1,
        )
        .minimize(),
  ],
  'nesting, 499 partials, covered': ['works', () => x.covering(nest(499, (a) => t.partial({ a }), t.boolean))],
  'nesting, 499 arrays': [
    'works',
    () =>
      exercise(
        x.exhaust(
          nest(499, (a) => t.array(a), t.boolean),
          { maxLength: 1 },
        ),
      ),
  ],
  'nesting, 490 levels that overlap': [
    'works',
    () => exercise(x.union(...[x.uint8, x.int8].map((core) => nest(490, (a) => x.tuple(a, core), core)))),
  ],
  'nesting, 499 filters': ['works', () => exercise(nest(499, (a) => a.filter(() => true), x.uint8))],
  'nesting, 10,000 structs': ['LIMIT', () => x.exhaust(nest(1e4, (a) => t.type({ a }), t.boolean))],
  'nesting, 10,000 refinements': ['LIMIT', () => x.exhaust(nest(1e4, (a) => t.refinement(a, Boolean), t.boolean))],
  'nesting, 10,000 tuples': ['LIMIT', () => nest(1e4, x.tuple, x.boolean)],
  'a record of 10,000 fields': ['works', () => exercise(x.exhaust(t.type(fields(1e4, t.boolean))))],
  'a record of 10,000 fields, covered': ['LIMIT', () => x.covering(flags(1e4))],
  'a record of 10,000 strings': ['UNBOUNDED', () => x.exhaust(t.type(fields(1e4, t.string)))],
  'a union of 10,000 literals': ['works', () => exercise(x.exhaust(t.union(upTo(1e4).map((i) => t.literal(i)))))],
  'a union of 10,000 ranges': ['works', () => exercise(x.union(...upTo(1e4).map((i) => x.range(2 * i, 2 * i + 2))))],
  'a union of 10,000 tagged members': [
    'works',
    () => exercise(x.exhaust(t.union(upTo(1e4).map((i) => t.type({ on: t.boolean, tag: t.literal(i) }))))),
  ],
  'a union of 10,000 tagged members, with rules': [
    'works',
    () =>
      rulesOf(t.union(upTo(1e4).map((i) => t.type({ on: t.boolean, tag: t.literal(i) }))), (v) => v.tag % 7 > 0 || v.on)
        .length,
  ],
  'a union of 10,000 keys': [
    'works',
    () => exercise(x.exhaust(t.union(upTo(1e4).map((i) => t.type({ [i]: t.boolean }))))),
  ],
  'a union of 10,000 partials': [
    'works',
    () => exercise(x.exhaust(t.union(upTo(1e4).map((i) => t.partial({ [i]: t.boolean }))))),
  ],
  '30 unions intersected, no key shared': [
    'works',
    () => exercise(x.exhaust(t.intersection(upTo(30).map((i) => t.union([member(i, 'a'), member(i, 'b')]))))),
  ],
  '30 unions intersected, in a chain': [
    'LIMIT',
    () =>
      x.exhaust(t.intersection(upTo(30).map((i) => t.union([t.type({ on: t.boolean, [i]: t.null }), member(i, 'b')])))),
  ],
  'a count of 2^1,000,000': ['works', () => x.bitset(1e6).at(-1)],
  'a count of 2^2^32': ['LIMIT', () => x.setOf(x.uint32)],
  'a set from the middle of 2^65,536': ['works', () => x.setOf(x.uint16).indexOf(x.setOf(x.uint16).at(2n ** 65_535n))],
  'arrays of 10,000 lengths': ['works', () => exercise(x.arrayOf(x.boolean, { max: 1e4 }))],
  'covering, 9 million combinations': [
    'works',
    () => x.covering(x.record(fields(22, x.range(1, 6))), { strength: 4 }).count(),
  ],
  'covering, 1,000 × 1,000': ['works', () => x.covering(fields(2, x.range(1, 1000))).at(-1)],
  'covering, 3,162 × 3,162': ['works', () => x.covering(fields(2, x.range(1, 3162))).at(-1)],
  'covering, 440 × 440 × 2': ['works', () => x.covering({ ...fields(2, x.range(1, 440)), on: x.boolean }).count()],
  'covering, 440 × 440, half of it forbidden': [
    'works',
    () => x.covering(x.record(fields(2, x.range(1, 440))).filter(({ f0, f1 }) => f0 < f1)).count(),
  ],
  'covering, 1,000 × 1,000 × 2': ['LIMIT', () => x.covering({ ...fields(2, x.range(1, 1000)), on: x.boolean })],
  'covering, 200 fields under 100 filters': ['works', () => x.covering(filteredPairs(100)).count()],
  'covering, a uint16 field': ['works', () => x.covering({ id: x.uint16, a: x.boolean, b: x.boolean }).count()],
  'covering, 30 flags under a filter that reads them all': [
    'works',
    () => x.covering(flags(30).filter(parity)).count(),
  ],
  'lazy, 2^19 runs': [
    'works',
    () => x.check(flags(100), (v) => upTo(19).map((i) => v[`f${i}`]).length > 0, { lazy: true }),
  ],
  'lazy, half of 2^18 runs failing': ['works', () => rulesOf(flags(18), parity, { lazy: true })],
  'lazy, 2^100 runs': [
    'LIMIT',
    () => x.check(flags(100), (v) => upTo(100).map((i) => v[`f${i}`]).length > 0, { lazy: true }),
  ],
  'lazy, a filter that nothing passes': [
    'LIMIT',
    () =>
      x.check(
        flags(100).filter((v) => JSON.stringify(v) === ''),
        () => true,
        { lazy: true },
      ),
  ],
  'isolation, a record of 5,000 fields': ['works', () => rulesOf(x.sample(flags(5000), 9), (v) => v.f7 || v.f4000)],
  'bySize, binary trees to size 700': ['works', () => x.bySize(Tree, 700).indexOf(x.bySize(Tree, 700).at(10n ** 50n))],
  'bySize, binary trees to size 10,000': ['LIMIT', () => x.bySize(Tree, 1e4)],
  'bySize, binary trees to size 10^15': ['LIMIT', () => x.bySize(Tree, 1e15)],
  'bySize, 10,000 sizes of array': ['works', () => exercise(x.bySize(t.array(t.boolean), 1e4))],
  'bySize, a chain of 490': ['works', () => exercise(x.bySize(Chain, 490))],
  'bySize, a chain of 10,000': ['LIMIT', () => x.bySize(Chain, 1e4)],
  'bySize, 498 optional keys': ['works', () => x.bySize(t.partial(fields(498, t.boolean)), 2).at(-1)],
  'bySize, 10,000 optional keys': ['LIMIT', () => x.bySize(t.partial(fields(1e4, t.boolean)), 3)],
  'reachable, 10^6 states': ['works', () => counters(100).pathTo({ a: 99, b: 99, c: 99 }), 512],
  'reachable, 10^27 states': ['LIMIT', () => counters(1e9).count(), 512],
  'reachable, a list that grows': ['LIMIT', () => growing([1]).count()],
  'reachable, a list that grows in two ways': ['LIMIT', () => growing([1, 2]).count(), 512],
  'boundaries, a record of 10,000 strings': [
    'works',
    () => x.boundaries(z.object(fields(1e4, z.string().max(9)))).at(-1),
  ],
  'boundaries, a string of 10^6': ['works', () => strings({ minLength: 1e6 }).at(0)],
  'boundaries, a string of 10^12': ['LIMIT', () => strings({ minLength: 1e12 })],
  'boundaries, a pattern for 10^12 letters': ['LIMIT', () => strings({ pattern: '^((a{9999}){9999}){9999}$' })],
  'boundaries, an array of 10^12': ['LIMIT', () => x.boundaries(z.array(z.null()).min(1e12))],
  'invalidInputs, a record of 1,000 fields': [
    'works',
    () => x.invalidInputs(z.object(fields(1000, z.int().max(9)))).count(),
    512,
  ],
  'invalidInputs, a record of 10,000 fields': [
    'LIMIT',
    () => x.invalidInputs(z.object(fields(1e4, z.int().max(9)))).count(),
  ],
  'jsonSchema, 100 levels': ['works', () => exercise(x.exhaust(nestedItems(100)))],
  'jsonSchema, 249 levels': ['works', () => x.exhaust(nestedItems(249)).at(-1)],
  'jsonSchema, 480 levels': ['LIMIT', () => nestedItems(480)],
  'jsonSchema, 10,000 levels': ['LIMIT', () => nestedItems(1e4)],
  'explore, 10^5 rows': ['works', () => x.explore(Order, { rows: 1e5 }).at(-1)],
  'explore, 10^6 rows': ['works', () => x.explore(Order, { rows: 1e6 }).at(-1), 2048],
  'explore, 10^9 rows': ['LIMIT', () => x.explore(Order, { rows: 1e9 })],
  'explore, 10,000 optional keys': ['works', () => x.explore(z.object(fields(1e4, z.string().optional()))).at(-1), 512],
  'explore, 10,000 required keys': [
    'works',
    () => x.explore(z.object(fields(1e4, z.int())), { rows: 100 }).at(-1),
    512,
  ],
  'explore, 10,000 levels': ['LIMIT', () => x.explore(nest(1e4, (a) => z.object({ a }), z.string()))],
  'explore, 10,000 refinements': ['LIMIT', () => x.explore(nest(1e4, (a) => t.refinement(a, Boolean), t.string))],
  'explore, arrays of 10^5': ['works', () => x.explore(z.array(z.int()).min(1e5)).at(-1), 2048],
  'explore, arrays of 10^5 objects': [
    'works',
    () => x.explore(z.array(z.object({ text: z.string(), day: z.date() })).min(1e5), { rows: 12 }).at(-1),
    2048,
  ],
  'explore, a string of 10^12': ['LIMIT', () => x.explore(z.string().min(1e12))],
  'explore, an array of 10^12': ['LIMIT', () => x.explore(z.array(z.null()).min(1e12))],
  'explore, a rule that nothing passes': ['EMPTY', () => x.explore(Order.refine(() => false))],
  'explore, 10^5 constants': [
    'works',
    () => x.explore(Order, { constants: upTo(5e4).flatMap((i) => [i, `w${i}`]) }).at(-1),
  ],
  'constantsIn, 1,000 files and 4.5 MB': ['works', () => constantsInChain(1000, comparisons(110)), 512],
  'constantsIn, one file of 5 MB': ['works', () => constantsInChain(1, comparisons(1.1e5)), 1024],
  'constantsIn, 5,000 files': ['LIMIT', () => constantsInChain(5000, comparisons(1))],
  'constantsIn, 100 MB': ['LIMIT', () => constantsInChain(1, () => ' '.repeat(1e8))],
  'constantsIn, 100,000 brackets': ['INVALID', () => constantsInChain(1, () => '['.repeat(1e5) + ']'.repeat(1e5))],
  'machines, traps and tours of 10^5 states': [
    'works',
    () => [
      counters(47)
        .trapped(({ a }) => a === 0)
        .count(),
      counters(47).tours().count(),
    ],
  ],
  'machines, a diagram of 10^27 states': ['LIMIT', () => counters(1e9).diagram()],
  'machines, a replayed chain of 10^9 states': [
    'LIMIT',
    () =>
      x
        .reachable({ start: () => ({ n: 0 }), actions: [1], step: (state) => void state.n++, key: ({ n }) => n })
        .count(),
  ],
  'operations, one of 100,000': ['works', () => postOf(wide(3), 1e5).valid().at(-1)],
  'operations, a body of 1,000 keys': [
    'works',
    () => [postOf(wide(1000)).valid().at(-1), postOf(wide(1000)).invalid().at(-1)],
  ],
  'operations, a body of 10,000 keys': ['LIMIT', () => postOf(wide(1e4)).invalid()],
  'sample, 10^6 of 2^200': ['works', () => x.sample(x.bitset(200), 1e6).at(-1)],
  'sample, 10^7 of 2^200': ['works', () => x.sample(x.bitset(200), 1e7).at(-1), 1536],
  'values, 10^7 numbers': ['works', () => x.values(x.range(1, 1e7)[Symbol.iterator]()).indexOf(1e7), 1024],
  'distinct, 2^24 numbers': [
    'works',
    () =>
      negated(2 ** 24)
        .distinct()
        .count(),
    1536,
  ],
  'distinct, 2^25 numbers': [
    'LIMIT',
    () =>
      negated(2 ** 25)
        .distinct()
        .count(),
    1536,
  ],
  'checkParallel, a case that never settles': ['InterruptedError', () => inParallel('', 'new Promise(() => {})')],
  'checkParallel, a module that takes stdout': ['works', () => inParallel('process.stdout.write = () => true')],
  'checkParallel, a module that exits': ['INVALID', () => inParallel('process.exit(1)')],
  'checkParallel, a bad execArgv': ['INVALID', () => inParallel('', 'true', { execArgv: ['--no-such-flag'] })],
  'checkTable, 10^6 values and 1,000 rows': ['works', () => tableOfRows(1000, 1000)],
  'checkTable, 10^6 values and 50,000 rows': ['works', () => tableOfRows(5e4, 20), 512],
  'checkTable, 100,000 rows': ['LIMIT', () => tableOfRows(1e5, 1)],
  'checkTable, 2^40 values': [
    'LIMIT',
    () => checkTable(flags(40), { on: () => true }, fileWith('table.csv', 'f0,on\n*,true')),
  ],
  'examples, 2,500 rules': [
    'works',
    () =>
      x
        .truthTable(x.range(1, 2500), (n) => n)
        .examples()
        .count(),
  ],
  'examples, 50,000 rules': [
    'LIMIT',
    () =>
      x
        .truthTable(x.range(1, 5e4), (n) => n)
        .examples()
        .count(),
  ],
  'typeIn, a record of 10,000 fields': [
    'works',
    () => x.exhaust(typed(`{ ${upTo(1e4).map((i) => `f${i}: boolean`)} }`)).at(-1),
    512,
  ],
  'typeIn, a union of 10,000 literals': ['works', () => exercise(x.exhaust(typed(upTo(1e4).join(' | ')))), 512],
  'typeIn, a type that grows for ever': [
    'works',
    () => x.explore(typed('Grows<1>; type Grows<A> = { a: A; next?: Grows<[A]> }')).at(-1),
    512,
  ],
  'guided, 10^6 runs': ['works', () => x.check(Order, probed(comparisons(20)(0)), { guided: { runs: 1e6 } })],
  'instrument, a file of 1 MB': ['works', () => probed(comparisons(2e4)(0)), 512],
  'instrument, 100 MB': ['LIMIT', () => probed(' '.repeat(1e8))],
  'checkSchedules, 369,600 schedules': ['works', () => x.checkSchedules(tasks(4, 3), { runs: 1e6 })],
  'checkSchedules, ten tasks of ten steps': ['works', () => x.checkSchedules(tasks(10, 10), { runs: 1e5 })],
  'checkSchedules, 10^9 runs': ['LIMIT', () => x.checkSchedules(tasks(10, 10), { runs: 1e9 })],
  'checkSchedules, a loop without end': ['LIMIT', () => x.checkSchedules(tasks(1, Number.POSITIVE_INFINITY))],
}

const [filter = '', inChild] = process.argv.slice(2)
if (inChild) {
  try {
    await trials[filter][1]()
    console.log('works')
  } catch (error) {
    console.log(error.code ?? (error.name === 'InterruptedError' ? error.name : error.stack.slice(0, 400)))
  }
} else {
  for (const [name, [expected, , heap = HEAP_MB]] of Object.entries(trials).filter(([name]) => name.includes(filter))) {
    const started = performance.now()
    const args = [`--max-old-space-size=${heap}`, fileURLToPath(import.meta.url), name, 'in child']
    const { stdout, signal } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 1000 * CAP_SECONDS })
    const outcome = signal === 'SIGTERM' ? 'timed out' : stdout.trim() || 'crashed'
    const seconds = ((performance.now() - started) / 1000).toFixed(1)
    console.log(
      `${name.padEnd(46)} ${String(heap).padStart(4)} MB ${seconds.padStart(5)} s  ${outcome}${outcome === expected ? '' : `, NOT ${expected}`}`,
    )
    if (outcome !== expected) process.exitCode = 1
  }
}
