import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import { expectLawful, refusal, thrownBy, upTo } from '../support/laws.js'
import { watchWarnings } from '../support/warnings.js'

const modulo = { from: 1, actions: [2, 3], step: (n, factor) => (n * factor) % 7 }

test('it is an instance like any other, nearest first', () => {
  expectLawful(() => x.reachable(modulo), [1, 2, 3, 4, 6, 5])
  const log = { from: { log: [] }, actions: t.boolean, step: ({ log }, on) => ({ log: [...log, on].slice(-2) }) }
  const logs = [[], [false], [true], [false, false], [false, true], [true, false], [true, true]]
  expectLawful(
    () => x.reachable(log),
    logs.map((log) => ({ log })),
  )
})

test('it is explored once, when first needed', () => {
  let steps = 0
  const states = x.reachable({ ...modulo, step: (n, factor) => ++steps && modulo.step(n, factor) })
  expect([String(states), steps]).toEqual(['Exhaust(not counted yet)', 0])
  expect([states.count(), [...states].length, states.pathTo(5), steps]).toEqual([6n, 6, [2, 2, 3], 12])
})

describe('puzzles with published answers', () => {
  test('the Towers of Hanoi have 3^n positions, and take 2^n - 1 moves', () => {
    const canMove = (pegs, from, to) => pegs[from].length > 0 && pegs[from].at(-1) < (pegs[to].at(-1) ?? 99)
    const tower = [7, 6, 5, 4, 3, 2, 1]
    const states = x.reachable({
      from: [tower, [], []],
      actions: (pegs) => x.tuple([0, 1, 2], [0, 1, 2]).filter(([from, to]) => canMove(pegs, from, to)),
      step(pegs, [from, to]) {
        pegs[to].push(pegs[from].pop())
        return pegs
      },
    })
    expect([states.count(), states.pathTo([[], [], tower]).length, tower.length]).toEqual([3n ** 7n, 127, 7])
  })

  test('the 2 by 3 sliding puzzle has 6!/2 positions, the farthest 21 moves away', () => {
    const neighbours = [
      [1, 3],
      [0, 2, 4],
      [1, 5],
      [0, 4],
      [1, 3, 5],
      [2, 4],
    ]
    const states = x.reachable({
      from: [1, 2, 3, 4, 5, 0],
      actions: (tiles) => neighbours[tiles.indexOf(0)],
      step: (tiles, place) => tiles.with(tiles.indexOf(0), tiles[place]).with(place, 0),
    })
    expect([states.count(), states.pathTo(states.at(-1)).length]).toEqual([360n, 21])
  })

  test('jugs of 3 and 5 litres measure 4 in six steps, which a failing check prints', () => {
    const moves = {
      'fill small': ({ big }) => ({ small: 3, big }),
      'fill big': ({ small }) => ({ small, big: 5 }),
      'empty small': ({ big }) => ({ small: 0, big }),
      'empty big': ({ small }) => ({ small, big: 0 }),
      'small to big': ({ small, big }) => ({ small: Math.max(small + big - 5, 0), big: Math.min(small + big, 5) }),
      'big to small': ({ small, big }) => ({ small: Math.min(small + big, 3), big: Math.max(small + big - 3, 0) }),
    }
    const jugs = x.reachable({
      from: { small: 0, big: 0 },
      actions: Object.keys(moves),
      step: (state, name) => Object.freeze(moves[name](state)),
    })
    const line = 'Actions: "fill big", "big to small", "empty small", "big to small", "fill big", "big to small"'
    expect(jugs.count()).toBe(16n)
    for (const source of [jugs, jugs.filter(({ small }) => small === 3), x.sample(jugs, 99)])
      for (const options of [{}, { bail: true }, { lazy: true }])
        expect(thrownBy(() => x.check(source, ({ big }) => big !== 4, options)).message).toContain(`\n${line}`)
  })
})

test('a step that reuses one object, or relies on a shared part, does no harm', () => {
  const scratch = { n: 0 }
  const reusing = x.reachable({
    from: { n: 0 },
    actions: [1, 2],
    step: ({ n }, by) => Object.assign(scratch, { n: (n + by) % 4 }),
  })
  expect(Array.from(reusing, ({ n }) => n)).toEqual([0, 1, 2, 3])

  const item = { seen: new Set() }
  const step = (state, n) => state.open.seen.add(n) && state
  const sharing = x.reachable({ from: { all: [item], open: item }, actions: [1, 2], step })
  expect([...Array.from(sharing, ({ all }) => [...all[0].seen]), item.seen.size]).toEqual([[], [1], [2], [1, 2], 0])
})

test('key and maxSteps bound a machine with no end', () => {
  const clock = { from: { ticks: 0 }, actions: [1], step: ({ ticks }) => ({ ticks: ticks + 1 }) }
  const keyed = x.reachable({ ...clock, key: ({ ticks }) => [ticks % 3] })
  expect([keyed.count(), keyed.pathTo({ ticks: 5 }), keyed.includes(null)]).toEqual([3n, [1, 1], false])
  expect(upTo(3).map((maxSteps) => x.reachable({ ...clock, maxSteps }).count())).toEqual([1n, 2n, 3n])
  expect(x.outline(x.reachable({ ...clock, maxSteps: 2 }))).toContain('bounded by maxSteps 2')
  expect(x.reachable({ ...modulo, limit: 6 }).count()).toBe(6n)
  expect(refusal(() => x.reachable({ ...modulo, limit: 5 }).count()).code).toBe('LIMIT')
  expect(refusal(() => x.reachable(modulo).pathTo(0)).code).toBe('OUT_OF_RANGE')
})

test('a throw is reported with the actions that led to it', () => {
  const cause = new RangeError('too large')
  const unlessSix = (n, result) => {
    if (n === 6) throw cause
    return result
  }
  expect(refusal(() => x.reachable({ ...modulo, step: (n, by) => unlessSix(n, (n * by) % 7) }).count())).toMatchObject({
    cause,
    message: 'The last of these actions threw RangeError: too large\nActions: 2, 3, 2\nState before it: 6',
  })
  expect(refusal(() => x.reachable({ ...modulo, actions: (n) => unlessSix(n, [2, 3]) }).count()).message).toContain(
    'Actions: 2, 3\nState: 6',
  )
})

test('a class instance that stays as it is can be part of a state', () => {
  const warnings = watchWarnings()
  const from = { home: new URL('https://example.com/'), n: 0 }
  expect(x.reachable({ from, actions: [1], step: (state) => ({ ...state, n: (state.n + 1) % 3 }) }).count()).toBe(3n)
  expect(warnings).toEqual([expect.stringContaining('passes on URL("https://example.com/"), which cannot be copied')])
})

test('a throw is not laid on the step where it may have come from key', () => {
  const states = x.reachable({ from: { n: 0 }, actions: [1], step: () => null, key: ({ n }) => n })
  expect(refusal(() => states.count()).message).toContain('The last of these actions, or key on its result, threw')
})

class Open {
  n = 0
}
class Closed {
  #n = 0
  bump() {
    this.#n = 1
    return this
  }
  get n() {
    return this.#n
  }
}

test.for([
  { from: { counter: new Open() }, step: (state) => Object.assign(state.counter, { n: 1 }) && state },
  { from: new Closed(), step: (state) => state.bump() },
  { from: new Closed(), step: (state) => state.bump(), key: ({ n }) => n },
  { from: { counter: new Closed() }, step: (state) => state.counter.bump() && state },
  { from: { seen: new WeakSet() }, step: (state) => state.seen.add(Open) && state },
  { from: 0, step: async () => 1 },
  { from: 0, step: 'next' },
  { from: 0, step: String, actions: 5 },
  { from: 0, step: String, maxStep: 1 },
  { step: String },
])('INVALID, and not a search that misses states: case %#', (machine) => {
  expect(refusal(() => x.reachable({ actions: [1], ...machine }).count()).code).toBe('INVALID')
})

test('a goal that returns a promise is refused', () => {
  const states = x.reachable({ from: 0, actions: [1], step: (n) => Math.min(n + 1, 3) })
  expect(refusal(() => states.trapped(async (n) => n === 1).count()).code).toBe('INVALID')
})

test('a step that changes its action does not change it for later steps', () => {
  const listed = [{ uses: 0 }]
  for (const actions of [listed, () => listed])
    expect(x.reachable({ from: 0, actions, step: (n, action) => (n + ++action.uses) % 4 }).toArray()).toEqual([
      0, 1, 2, 3,
    ])
})
