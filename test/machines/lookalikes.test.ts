import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import { refusal, thrownBy } from '../support/laws.js'
import { runVitest, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const asksForKey = (who) => ({
  code: 'INVALID',
  message: expect.stringMatching(new RegExp(`^${who}.*Give a key`, 's')),
})

const actions = ['a', 'b', 'c']
const byKeys = { from: {}, actions, step: (state, key) => ({ ...state, [key]: 1 }) }

describe.for([
  ['keys', byKeys, Object.keys],
  ['a Set', { from: new Set(), actions, step: (set, key) => set.add(key) }, (set) => [...set]],
  ['a Map', { from: new Map(), actions, step: (map, key) => map.set(key, 1) }, (map) => [...map.keys()]],
])('states that differ in the order of %s', ([, machine, listOf]) => {
  const isNotBackwards = (state) => listOf(state).join('') !== 'ba'

  test('are one to a program that does not look at it: a state for each subset', () => {
    expect(x.check(x.reachable(machine), (state) => listOf(state).length <= 3)).toEqual({ checked: 8 })
    expect(x.truthTable(x.reachable(machine), (state) => listOf(state).length).rows).toHaveLength(8)
  })

  test.for([
    ['The property', (states) => x.check(states, isNotBackwards)],
    ['The property', (states) => x.check({ state: states }, ({ state }) => isNotBackwards(state), { lazy: true })],
    ['The property', (states) => x.check(states.transitions, ({ to }) => isNotBackwards(to))],
    ['The property', (states) => x.check(states.map(isNotBackwards), Boolean)],
    ['The property', (states) => x.checkEquivalent(states, isNotBackwards, () => true)],
    ['The output', (states) => x.truthTable(states, isNotBackwards)],
    ['The goal', (states) => states.trapped(isNotBackwards).count()],
    [
      'A filter',
      (states) =>
        x.check(
          states.filter((state) => listOf(state).length === 0 || !isNotBackwards(state)),
          (state) => listOf(state).length === 0,
        ),
    ],
  ])('%s that does is refused', ([who, run]) => {
    expect(refusal(() => run(x.reachable(machine)))).toMatchObject(asksForKey(who))
  })

  test('a failure stands, but is not called exact', () => {
    const error = thrownBy(() => x.check(x.reachable(machine), (state) => listOf(state)[0] !== 'b'))
    expect([error.name, error.findings[0].exact]).toEqual(['CheckError', false])
  })

  test('a key that shows the order finds every arrangement', () => {
    const states = x.reachable({ ...machine, key: listOf })
    expect(states.count()).toBe(1n + 3n + 6n + 6n)
    expect(states.pathTo(thrownBy(() => x.check(states, isNotBackwards)).counterexample)).toEqual(['b', 'a'])
  })
})

test('a step that goes by the order, or by which parts are one, is refused', () => {
  const evicting = (state, key) =>
    key === 'c' ? Object.fromEntries(Object.entries(state).slice(1)) : byKeys.step(state, key)
  const aliasing = (state, action) => {
    if (action === 'alias' && state.a.length === 0) state.b = state.a
    if (action === 'push' && state.a.length === 0) state.a.push(1)
    return state
  }
  for (const machine of [
    { ...byKeys, step: evicting },
    { ...byKeys, actions: (state) => (Object.keys(state)[0] === 'b' ? ['a'] : ['a', 'b']) },
    { from: { a: [], b: [] }, actions: ['alias', 'push'], step: aliasing },
  ])
    expect(refusal(() => x.check(x.reachable(machine), () => true))).toMatchObject(asksForKey('A step'))
})

test('a reducer may share parts, and list its actions in any order', () => {
  const sharing = (state, action) => (action === 'alias' ? { ...state, b: state.a } : { ...state, a: [1] })
  expect(x.reachable({ from: { a: [], b: [] }, actions: ['alias', 'push'], step: sharing }).count()).toBe(3n)
  expect(x.reachable({ ...byKeys, actions: (state) => [...Object.keys(state), ...actions] }).count()).toBe(8n)
})

test.for([
  { from: { n: 0 }, key: () => {} },
  { from: { n: 0 }, key: (state) => [state.typo] },
  { start: () => ({ n: 0 }), key: String },
])('a key that is the same for every state is refused: %#', (machine) => {
  const states = x.reachable({ ...machine, actions: [1], step: ({ n }) => ({ n: (n + 1) % 3 }) })
  expect(refusal(() => x.check(states, ({ n }) => n < 2)).message).toContain('for every state')
})

test('an action is shown whole', () => {
  const action = { note: 'x'.repeat(100), force: true }
  const states = x.reachable({ from: false, actions: [action], step: (_, { force }) => force })
  expect(thrownBy(() => x.check(states, (forced) => !forced)).message).toContain('force: true')
})

test('testAll and testEach try the other orders too', async () => {
  const folder = scratch({
    'order.test.js': `
      import { reachable } from 'exhaust-ts'
      import { testAll, testEach } from 'exhaust-ts/vitest'
      import { expect } from 'vitest'
      const states = reachable({ from: {}, actions: ['a', 'b'], step: (state, key) => ({ ...state, [key]: 1 }) })
      for (const declare of [testAll(states), testEach(states)]) {
        declare('looks', (state) => Object.keys(state).join('') !== 'ba')
        declare('does not look', (state) => {
          expect.assertions(1)
          expect(state.c).toBeUndefined()
        })
      }`,
  })
  const failures = (await runVitest(folder)).tests.filter(({ status }) => status === 'failed')
  expect(failures).toMatchObject([
    { title: 'looks', failure: expect.stringContaining('Give a key') },
    { suite: 'looks', title: 'a=1, b=1', failure: expect.stringContaining('Give a key') },
  ])
})

test('a constant that is compared by identity, which a copy of a state does not keep, is refused', () => {
  const [IDLE, BUSY] = [{ name: 'idle' }, { name: 'busy' }]
  const byIdentity = { code: 'INVALID', message: expect.stringContaining('by identity') }
  const machine = { from: { phase: IDLE }, actions: [1] }
  const starting = x.reachable({ ...machine, step: ({ phase }) => ({ phase: phase === IDLE ? BUSY : phase }) })
  expect(refusal(() => starting.count())).toMatchObject(byIdentity)
  const busy = x.reachable({ ...machine, step: () => ({ phase: BUSY }) })
  expect(refusal(() => x.check(busy, ({ phase }) => phase !== BUSY))).toMatchObject(byIdentity)
  expect(x.check(busy, ({ phase }) => Object.assign(phase, { seen: true }).name !== '')).toEqual({ checked: 2 })
  expect([IDLE, BUSY]).toEqual([{ name: 'idle' }, { name: 'busy' }])
})
