// What a report says is compared with a full sweep that the library has no part in.
import { createRequire } from 'node:module'
import * as x from 'exhaust-ts'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { dice } from '../support/dice.js'
import { keyOf, thrownBy, upTo } from '../support/laws.js'
import { matches as matchesAtPaths } from '../support/paths.js'
import { programNumber } from '../support/programs.js'
import { slow } from '../support/slow.js'
import { anyTree, forAll } from '../support/trees.js'
import { watchWarnings } from '../support/warnings.js'

const failure = (...args) => thrownBy(() => x.check(...args))
const six = x.flags(...'abcdef')
const commonJs = createRequire(import.meta.url)('exhaust-ts')
const overFactories = (source) =>
  x.make({ factories: () => source.factories(), fromFactory: (factory) => source.fromFactory(factory) })
const notEAndF = ({ e, f }) => !(e && f)

describe('the strength of a claim', () => {
  test.for([
    ['edges', x.boundaries(z.int().min(0).max(1000)), 'value (edges by declared bounds)'],
    ['samples', x.exhaust(z.number(), { samples: [1, 999] }), 'value (sampled)'],
    ['a flatMap', x.unit.flatMap(() => x.boundaries(z.int().min(0).max(1000))), 'edges'],
    ['a draw', x.generate((g) => g.draw(x.boundaries(z.int().min(0).max(1000)))), 'edges'],
    ['a transform', x.boundaries(z.object({ n: z.int().min(0).max(1000) }).transform(({ n }) => n)), 'sampled'],
    ['permutations', x.permutations(x.boundaries(z.int().min(0).max(1000))).map(([n]) => n), 'sampled'],
    ['a size', x.bySize(z.array(z.null()), 3).map(({ length }) => 400 * length), 'maxSize 3'],
  ])('rules over %s hold among the values tried', ([, source, part]) => {
    const { message, findings, rules } = failure(source, (n) => n < 500)
    expect([message.includes('exactly'), findings[0].exact, rules.length]).toEqual([false, false, 1])
    expect(message).toContain('among the values tried')
    expect(message).toContain(part)
  })

  test.for([
    ['a coerced boolean', x.validInputs(z.object({ on: z.coerce.boolean() })), 'only the usual values at on'],
    ['the same as text', x.validInputs(z.object({ on: z.coerce.boolean() }), { wire: 'text' }), 'usual values at on'],
    ['a catch', x.validInputs(z.object({ on: z.boolean().catch(true) })), 'only the usual values at on'],
    ['a loose object', x.exhaust(z.looseObject({ on: z.boolean() })), 'bounded to its declared keys'],
    [
      'a transform beside a full covering',
      x.boundaries({ n: z.object({ n: z.int() }).transform(({ n }) => n), on: x.covering(x.flags('a', 'b')) }),
      'made from sampled or bounded parts',
    ],
  ])('%s has more values than are listed', ([, source, part]) => {
    const { message, findings } = failure(source, () => false)
    expect(findings[0].exact).toBe(false)
    expect(message).toContain(part)
  })

  test('boundaries of a finite schema, and an array that was written out, are whole', () => {
    for (const source of [x.boundaries(z.int().min(0).max(5)), [0, 5], [...x.sample(x.range(4, 99), 3)]])
      expect(failure(source, (n) => n < 4).findings[0].exact).toBe(true)
  })

  test.for([
    ['g.draw', x.generate((g) => g.draw(x.covering(six)))],
    ['g.pick', x.generate((g) => g.pick(x.covering(six)))],
    ['make', x.make({ factories: () => x.covering(six), fromFactory: (row) => row })],
    ['factories of the other build', overFactories(commonJs.covering(six))],
    ['a sliced flatMap', x.unit.flatMap(() => x.covering(six)).slice(0, 6)],
    ['a Set', x.setOf(x.covering(six), 1).map(([row]) => row)],
  ])('rows that pass through %s give no rule', ([, source]) => {
    const { message, findings, rules } = failure(source, notEAndF)
    expect([/exactly|Cause,/.test(message), findings[0].rules, findings[0].exact, rules]).toEqual([
      false,
      undefined,
      false,
      undefined,
    ])
  })
})

describe('a part that was cut down keeps a report from saying "exactly"', () => {
  const two = x.flags('a', 'b')
  const whole = { flags: two, 'a full covering': x.covering(two), named: x.named({ a: () => 1, b: () => 2 }) }
  const nest = (part) => (self) => x.union(part, x.tuple(self))
  const cutDown = {
    edges: (part) => x.record({ part, n: x.boundaries(z.int().min(0).max(1000)) }),
    maxDepth: (part) => x.recursive(nest(part), { maxDepth: 2 }),
    'maxDepth over a filter': (part) => x.recursive((self) => nest(part)(self).filter(() => true), { maxDepth: 2 }),
    'maxDepth over generate': (part) => x.recursive(() => x.generate((g) => g.draw(part)), { maxDepth: 1 }),
    maxSize: (part) => x.bySize({ part, list: z.array(z.null()) }, 6),
    sample: (part) => x.sample(x.record({ part, n: x.range(0, 99) }), 3),
  }
  const flatMapped = (source) => x.unit.flatMap(() => source)
  const wrappers = {
    itself: (source) => source,
    record: (source) => x.record({ source }),
    union: (source) => x.union(x.literal('other'), source),
    array: (source) => x.arrayOf(source, { max: 1 }),
    function: (source) => x.functionOf(x.unit, source),
    map: (source) => source.map((value) => [value]),
    distinct: (source) => source.distinct(),
    reverse: (source) => source.reverse(),
    shard: (source) => source.shard(1, 1),
    flatMap: flatMapped,
    'a flatMap in a reversed union': (source) => x.option(flatMapped(source)).reverse(),
    'a draw before another': (source) => x.generate((g) => [g.draw(flatMapped(source)), g.draw(x.unit.map(String))]),
    'its factories': overFactories,
    actions: (source) => x.reachable({ from: 0, actions: source, step: () => 1 }),
    bySize: (source) => x.bySize(source, 50),
    covering: (source) => x.covering({ source }),
  }
  const isExact = (source, options) => {
    const { message, findings } = failure(source, () => false, options)
    return findings[0].exact || /exactly|whatever/.test(message)
  }

  test('whatever is in it, and under any combinator', () => {
    const names = { part: Object.keys(whole), cut: Object.keys(cutDown), wrap: Object.keys(wrappers), lazy: x.boolean }
    const claimed = [...x.exhaust(names)].filter(({ part, cut, wrap, lazy }) =>
      isExact(wrappers[wrap](cutDown[cut](whole[part])), { lazy }),
    )
    expect(claimed).toEqual([])
  })

  test('nor when nothing is left of it', () => {
    const warnings = watchWarnings()
    const edges = () => x.boundaries(z.int().min(0).max(1000))
    const emptied = {
      maxSize: () => x.bySize(z.array(z.null()).min(3), 1),
      slice: () => edges().slice(9),
      shard: () => x.boolean.shard(3, 3),
      'a filter that was counted': () => {
        const none = edges().filter((n) => n === 500)
        expect(none.count()).toBe(0n)
        return none
      },
    }
    const { covering, actions, ...usual } = wrappers
    const around = {
      ...usual,
      tuple: (source) => x.tuple(x.boolean, source),
      'an array of one': (source) => x.arrayOf(source, 1),
      'a union of it alone': (source) => x.union(source, source),
      boundaries: (source) => x.boundaries({ source }),
    }
    const names = { cut: Object.keys(emptied), wrap: Object.keys(around), lazy: x.boolean }
    const claimed = [...x.exhaust(names)].filter(({ cut, wrap, lazy }) =>
      isExact(x.union(two, around[wrap](emptied[cut]())), { lazy }),
    )
    expect(claimed).toEqual([])
    expect(warnings).toContainEqual(expect.stringContaining('boundaries found no value for 1 part'))
    // A part that truly has no value leaves none to the record, whatever was cut from the others.
    expect(isExact(x.union(two, x.record({ cut: emptied.maxSize(), none: x.never })))).toBe(true)
  })

  test('a total is not given where a shard of the source is empty', () => {
    const totalWith = (flags) =>
      failure(x.union(x.range(0, 9).shard(1, 2), flags), (n) => n !== 0).message.match(/out of .*/)[0]
    expect(totalWith(x.boolean.shard(1, 3))).toBe('out of 12 values in all.')
    expect(totalWith(x.boolean.shard(3, 3))).toBe('out of more that were not counted.')
    expect(totalWith(x.record({ flag: x.boolean.shard(3, 3), n: [1, 2] }))).toBe('out of more that were not counted.')
    expect(totalWith(x.arrayOf(x.boolean.shard(3, 3), { max: 2 }))).toBe('out of more that were not counted.')
  })

  test('and without one, each combinator says it', () => {
    expect(Object.keys(wrappers).filter((wrap) => !isExact(wrappers[wrap](two)))).toEqual([])
  })

  test('rows that are drawn after a bounded part was borrowed give no rule', () => {
    const edges = x.boundaries(z.int().min(0).max(1000))
    const source = x.boolean.flatMap((isLate) => (isLate ? flatMapped(x.covering(six)) : edges))
    expect(failure(source, notEAndF).findings[0].rules).toBeUndefined()
  })
})

describe('nothing takes the place of a failure', () => {
  test.for([
    ['in a rerun', x.sample(x.uint8, 5).map((n) => 1000n / BigInt(n))],
    ['in the sweep', x.range(-2, 2).map((n) => 1000n / BigInt(n))],
  ])('a mapper that throws %s', ([, source]) => {
    expect(failure(source, () => false)).toBeInstanceOf(x.CheckError)
  })

  const throwingOn = (isBad) => (value) => {
    if (isBad(value)) throw new SyntaxError('unreadable')
    return true
  }

  test.for([{}, { lazy: true }])('a filter that throws on a row which a covering lacks, with %j', (options) => {
    const twelve = x.flags(...'abcdefghijkl')
    let isCovering = true
    const rows = x.covering(twelve.filter(throwingOn((row) => !isCovering && !known.includes(row))))
    const known = x.values([...rows])
    isCovering = false
    expect(failure(rows, notEAndF, options).message).toContain('out of more that were not counted')
  })

  test.for([{}, { bail: true }])('a filter that throws after a lazy run has failed, with %j', (options) => {
    const source = x.record({ n: x.range(0, 9), on: x.boolean }).filter(throwingOn(({ n }) => n === 7))
    const error = failure(source, ({ n }) => n !== 2, { lazy: true, ...options })
    expect(error.counterexample).toEqual({ n: 2, on: false })
    expect(error.message.includes('stopped before its end: SyntaxError: unreadable')).toBe(!options.bail)
  })

  test.for([
    ['flatMap', (tick) => x.range(0, 3).flatMap((n) => tick() && [{ n }])],
    ['generate', (tick) => x.generate((g) => tick() && { n: g.pick([0, 1, 2, 3]) }).reverse()],
    [
      'map between filters',
      (tick) =>
        x
          .record({ n: x.range(0, 3), on: x.boolean })
          .filter(({ on }) => !on)
          .map((value) => tick() && value)
          .filter(() => true),
    ],
    ['filter', (tick) => x.record({ n: x.range(0, 3) }).filter(tick)],
  ])('a %s that throws at any one of its calls', ([, build]) => {
    const outcomes = new Set()
    for (const [badCall, lazy] of x.tuple(x.range(1, 40), x.boolean)) {
      let [calls, hasFailed] = [0, false]
      const holds = ({ n }) => {
        hasFailed ||= n === 2
        return n !== 2
      }
      const error = thrownBy(() => x.check(build(throwingOn(() => ++calls === badCall)), holds, { lazy }))
      outcomes.add(`${hasFailed} ${error.name}`)
    }
    expect([...outcomes].filter((outcome) => outcome.startsWith('true'))).toEqual(['true CheckError'])
  })

  test('a filter that throws on a later value of a failing lazy run', () => {
    const isReadable = throwingOn(({ on, n }) => on && n === 999)
    const source = x.record({ n: x.range(0, 999), on: x.boolean }).filter(isReadable)
    expect(failure(source, ({ on }) => !on, { lazy: true }).counterexample).toEqual({ n: 0, on: true })
  })

  test('a lazy check that cannot tell which failing value is first does not say so', () => {
    const firstIfThrowingOn = (unreadable) => {
      const isAllowed = ({ on, n }) => throwingOn(() => on && n === unreadable)() && (on || n > 8)
      const source = x.record({ n: x.range(0, 999), on: x.boolean }).filter(isAllowed)
      return failure(source, ({ on }) => !on, { lazy: true }).message.split('\n')[2]
    }
    expect(firstIfThrowingOn(-1)).toContain('First: { n: 0, on: true }')
    expect(firstIfThrowingOn(0)).toBe('First found: { n: 9, on: true }')
  })

  test('a lazy property that catches everything does not hide what a filter threw', () => {
    const wide = x.record({ n: x.range(0, 9), bits: x.bitset(30) }).filter(throwingOn(({ n }) => n === 0))
    const source = x.union(x.record({ n: x.literal(-1) }), wide)
    const careless = (value) => {
      try {
        return value.n !== 5
      } catch {
        return true
      }
    }
    expect(failure(source, careless, { lazy: true })).toBeInstanceOf(SyntaxError)
  })

  test('long arrays are explained within a budget of work', () => {
    let calls = 0
    const error = failure(x.sample(x.arrayOf(x.uint8, { max: 2000 }), 5), (bytes) => ++calls < 0 || bytes.length < 1500)
    expect([error.findings[0].counterexample.length >= 1500, calls < 500]).toEqual([true, true])
  })

  test.for([
    ['a Set', () => x.sample(x.setOf(x.range(0, 2999)), 2), (set) => set.size < 1200],
    [
      'a row of explore',
      () => x.explore(z.array(z.int()).min(1200), { rows: 2, include: [upTo(1200)] }),
      (list) => new Set(list).size < 1200,
    ],
  ])('%s with 1,200 parts or more counts as several reruns', ([, build, holds]) => {
    let calls = 0
    const { message } = failure(build(), (value) => ++calls > 0 && holds(value), { isolate: 100 })
    expect(message).toContain('The reruns ran out')
    // The shrinker also tries smaller values, which count as one each.
    expect(calls).toBeLessThan(2 + 100 / 2)
  })

  test('the search for values that a strict rule allows is part of that work', slow, () => {
    const sealed = upTo(80).map((n) => 1000 + 7777 * n)
    let calls = 0
    const isSealed = (list) => ++calls > 0 && (list.length === 0 || String(list) === String(sealed))
    const lists = x.explore(z.array(z.int()).refine(isSealed), { rows: 2, include: [sealed, []] })
    expect(failure(lists, (list) => list.length === 0).message).toContain('The reruns ran out')
    expect(calls).toBeLessThan(200_000)
  })

  test('errors whose stacks name no place are told apart by their words', () => {
    const { findings } = failure(x.range(0, 5), (n) => {
      const error = new Error(n < 3 ? `${n} is too small` : `${n} is odd`)
      throw Object.assign(error, { stack: String(error) })
    })
    expect(findings.map(({ rules }) => rules)).toEqual([[{ value: [0, 1, 2] }], [{ value: [3, 4, 5] }]])
  })
})

const matches = (value) => (rule) =>
  Object.entries(rule).every(([key, cells]) => cells.includes(key in value ? value[key] : x.absent))

/** A small schema, each of its values, and a property that fails on a few conjunctions. */
function subject(seed) {
  const { pick, some, below } = dice(seed)
  const kinds = [
    [z.boolean(), [false, true]],
    [z.enum(['x', 'y', 'z']), ['x', 'y', 'z']],
    [z.boolean().optional(), [x.absent, false, true]],
    [z.int().min(0).max(3), upTo(4)],
  ]
  const fields = some(2, 5, (i) => [`f${i}`, ...pick(kinds)])
  if (below(3) === 0) fields.push(['wide', z.int().min(0).max(19), upTo(20)])
  const all = fields.reduce(
    (rows, [key, , values]) =>
      rows.flatMap((row) => values.map((value) => (value === x.absent ? row : { ...row, [key]: value }))),
    [{}],
  )
  const bugs = some(1, 3, () =>
    Object.fromEntries(some(1, 3, () => pick(fields)).map(([key, , values]) => [key, some(1, 2, () => pick(values))])),
  )
  const read = pick([(v) => v, (v) => ({ ...v }), (v) => JSON.parse(JSON.stringify(v)), (v) => structuredClone(v)])
  const schema = z.object(Object.fromEntries(fields.map(([key, node]) => [key, node])))
  return { schema, all, holds: (value) => !bugs.some(matches(read(value))) }
}

const readings = {
  plain: (schema) => [schema],
  lazy: (schema) => [schema, { lazy: true }],
  covering: (schema) => [x.covering(schema)],
  'mapped covering': (schema) => [x.covering(schema).map((row) => ({ ...row }))],
  'covering in a flatMap': (schema) => [x.unit.flatMap(() => x.covering(schema))],
  'covering in generate': (schema) => [x.covering(schema)].map((rows) => x.generate((g) => g.draw(rows))),
  sample: (schema) => [x.sample(schema, 12)],
  boundaries: (schema) => [x.boundaries(schema)],
  bySize: (schema) => [x.bySize(schema, 6)],
}

test('whatever a check claims is true of the full sweep, or of the rows run when that is all that it claims', () => {
  forAll([fc.nat(), fc.constantFrom(...Object.keys(readings))], 1500, (seed, reading) => {
    const { schema, all, holds } = subject(seed)
    const [source, options] = readings[reading](schema)
    const run = [...x.exhaust(source)]
    if (run.length === 0) return
    const failing = run.filter((value) => !holds(value))
    if (failing.length === 0) return expect(x.check(source, holds, options).checked).toBeGreaterThan(0)

    const error = failure(source, holds, options)
    const [{ rules, exact, counterexample }] = error.findings
    expect([error.failed, error.checked, keyOf(error.counterexample)]).toEqual([
      failing.length,
      run.length,
      keyOf(failing[0]),
    ])
    expect(holds(counterexample)).toBe(false)
    expect(error.message.includes('exactly') && !exact).toBe(false)
    const isNamed = (value) => (rules ?? []).some(matches(value))
    expect(run.filter((value) => isNamed(value) && holds(value))).toEqual([])
    if (exact || error.message.includes('among the values tried'))
      expect((exact ? all : run).filter((value) => isNamed(value) === holds(value))).toEqual([])
  })
})

const copyOf = (value) => {
  if (Array.isArray(value)) return value.map(copyOf)
  if (value?.constructor !== Object) return value
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copyOf(part)]))
}

/** Checks with a property that ends as `endOf` says, and gives the runs that a rule for another end takes in. */
function runsAgainstRules(source, endOf) {
  const runs = []
  const error = failure(source, (value) => {
    const run = { value: copyOf(value), end: endOf(value) }
    runs.push(run)
    if (run.end === 'throws') throw new RangeError('no')
    return run.end === 'passes'
  })
  return error.findings.flatMap(({ cause, rules }) => {
    const others = runs.filter(({ end }) => end !== (cause ? 'throws' : 'is false'))
    return others.filter(({ value }) => rules?.some((rule) => matchesAtPaths(rule, value)))
  })
}

describe('no cause takes in a value that was seen to end otherwise', () => {
  const ENDS = ['is false', 'throws', 'passes', 'passes']
  const drawings = {
    covering: (source) => x.covering(source, { strength: 1 }),
    'mapped covering': (source) => x.covering(source).map((row) => row),
    sample: (source) => x.sample(source, 5),
    shard: (source) => source.shard(2, 2),
    explore: (source) => x.explore(source, { rows: 6 }),
  }

  test('in random spaces, with two ways of failing', () => {
    const warnings = watchWarnings()
    forAll([anyTree, fc.constantFrom(...Object.keys(drawings)), fc.nat()], 600, (tree, drawing, seed) => {
      if (tree.model.length < 2) return
      const rows = drawings[drawing](x.record({ a: tree.build() }))
      const endOf = ({ a }) => ENDS[programNumber(seed)(a) % ENDS.length]
      if ([...rows].some((row) => endOf(row) !== 'passes')) expect(runsAgainstRules(rows, endOf)).toEqual([])
    })
    // Six rows are too few for some of these spaces.
    for (const warning of warnings) expect(warning).toMatch(/^exhaust-ts: explore /)
  })

  test('when it was rerun for a later way of failing', () => {
    const rows = x.covering({ a: x.arrayOf([3, 6], { max: 2 }) }, { strength: 1 })
    const ends = { 6: 'is false', '6,3': 'is false', '3,6': 'throws', '6,6': 'throws' }
    expect(runsAgainstRules(rows, ({ a }) => ends[a] ?? 'passes')).toEqual([])
  })

  test('when it was passed over while a row of explore was shrunk', () => {
    const rows = x.explore(z.object({ list: z.array(z.null()), on: z.boolean() }), {
      rows: 1,
      include: [{ list: upTo(8).map(() => null), on: true }],
    })
    const holds = ({ list, on }) => typeof on !== 'boolean' || [0, 4].includes(list.length)
    expect(runsAgainstRules(rows, (value) => (holds(value) ? 'passes' : 'is false'))).toEqual([])
    expect(Object.keys(failure(rows, holds).findings[0].rules[0])).not.toContain('on')
  })

  test('when it is a text, which has no elements', () => {
    const a = x.union(x.arrayOf(x.boolean, { max: 1 }), x.values(upTo(999).map(String)))
    const rows = x.covering({ a, b: x.boolean, c: x.boolean }, { strength: 1 })
    expect(
      runsAgainstRules(rows, ({ a }) => (a === '777' || typeof a[0] === 'boolean' ? 'passes' : 'is false')),
    ).toEqual([])
  })

  test('a named value is called by its name, as in the rows', () => {
    const rows = x.covering({ user: x.named({ guest: () => new Map(), admin: () => new Set() }), on: six })
    const { message, findings } = failure(rows, ({ user }) => user instanceof Map)
    expect(findings[0].rules).toEqual([{ user: ['admin'] }])
    expect(message).toContain('Smallest: { user: admin,')
  })
})
