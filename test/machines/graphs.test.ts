import * as x from 'exhaust-ts'
import fc from 'fast-check'
import { Window } from 'happy-dom'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { dice } from '../support/dice.js'
import { expectLawful, refusal, thrownBy, upTo } from '../support/laws.js'
import { forAll } from '../support/trees.js'

afterEach(() => {
  vi.restoreAllMocks()
  vi.unstubAllGlobals()
})

/** For each state, the states that its actions lead to; and a naive reading of that. */
function graphOf(seed) {
  const { below, some } = dice(seed)
  const size = 1 + below(5)
  const next = upTo(size).map(() => some(0, 3, () => below(size)))
  const reachedFrom = (start) => {
    const states = new Set([start])
    for (const state of states) for (const target of next[state]) states.add(target)
    return [...states]
  }
  const transitions = reachedFrom(0).flatMap((from) => next[from].map((to, action) => ({ from, action, to })))
  return {
    next,
    reachedFrom,
    transitions,
    machine: { from: 0, actions: (state) => upTo(next[state].length), step: (state, action) => next[state][action] },
  }
}

/** The fewest steps of any tours, by a search over where one is and which transitions have been taken. */
function fewestSteps(transitions) {
  let level = [[0, 0]]
  const seen = new Set()
  for (let steps = 0; ; steps++) {
    if (level.some(([, taken]) => taken === 2 ** transitions.length - 1)) return steps
    level = level
      .flatMap(([at, taken]) =>
        transitions.flatMap(({ from, to }, i) => (from === at || from === 0 ? [[to, taken | (1 << i)]] : [])),
      )
      .filter((place) => seen.size < seen.add(place.join()).size)
  }
}

test('random graphs: states, transitions, traps and tours are those of a naive model', () => {
  forAll([fc.nat(), fc.boolean()], 600, (seed, isReplayed) => {
    const { next, reachedFrom, transitions, machine } = graphOf(seed)
    const { from: _, ...rest } = machine
    const build = () => x.reachable(isReplayed ? { ...rest, start: () => 0, key: (state) => state } : machine)
    const isGoal = (state) => state === seed % next.length
    expect([...build()]).toEqual(reachedFrom(0))
    expect([...build().transitions]).toEqual(transitions)
    expect([...build().trapped(isGoal)]).toEqual(reachedFrom(0).filter((state) => !reachedFrom(state).some(isGoal)))

    const tours = [...build().tours()]
    for (const tour of tours)
      expect(tour.map(({ from }) => from)).toEqual([0, ...tour.slice(0, -1).map(({ to }) => to)])
    expect(new Set(tours.flat().map((each) => JSON.stringify(each)))).toEqual(
      new Set(transitions.map((each) => JSON.stringify(each))),
    )
    expect(tours.flat().length).toBeLessThanOrEqual(1.5 * fewestSteps(transitions))
    const isBalanced = reachedFrom(0).every(
      (state) => next[state].length === transitions.filter(({ to }) => to === state).length,
    )
    if (isBalanced && transitions.length > 0) expect(tours.map(({ length }) => length)).toEqual([transitions.length])
  })
})

const dial = { from: 0, actions: [1, 2], step: (n, by) => (n + by) % 3 }

test('transitions and traps are lawful instances', () => {
  expectLawful(
    () => x.reachable(dial).transitions,
    upTo(3).flatMap((from) => [1, 2].map((action) => ({ from, action, to: (from + action) % 3 }))),
  )
  expectLawful(
    () => x.reachable({ ...dial, step: (n, by) => Math.min(n + by, 5) }).trapped((n) => n === 1),
    [2, 3, 4, 5],
  )
})

test('a failing transition prints the actions that take it', () => {
  const { message } = thrownBy(() => x.check(x.reachable(dial).transitions, ({ from, to }) => from !== 2 || to !== 0))
  expect(message).toContain('Actions: 2, 1')
})

test('traps and tours need the whole graph', () => {
  const cut = x.reachable({ ...dial, step: (n, by) => n + by, maxSteps: 2 })
  expect([refusal(() => cut.tours()).code, refusal(() => cut.trapped(Boolean)).code]).toEqual(['INVALID', 'INVALID'])
  const whole = x.reachable({ ...dial, maxSteps: 1 })
  expect([whole.tours().at(0).length, whole.transitions.count()]).toEqual([6, 6n])
})

describe('state that a copy does not hold', () => {
  class Counter {
    n = 0
    add(by) {
      this.n = Math.min(Math.max(this.n + by, 0), 3)
      return this
    }
  }
  const inClosure = () => {
    const counter = new Counter()
    return { add: (by) => void counter.add(by), value: () => counter.n }
  }
  const actions = [1, -1]
  const step = (counter, by) => {
    counter.add(by)
    return counter
  }

  const turningInto = (part, key, descriptor) => ({
    from: { part: null },
    actions: [1],
    step: () => ({ part: Object.defineProperty(part, key, descriptor) }),
  })

  test.for([
    ['a field', { from: new Counter() }],
    ['a closure under a key', { from: inClosure(), key: (counter) => counter.value() }],
    ['a getter', { from: Object.defineProperty(inClosure(), 'n', { get: () => 0, enumerable: true }) }],
  ])('in %s is refused, with the fix', ([, options]) => {
    const error = refusal(() => x.reachable({ actions, step, ...options }).count())
    expect([error.code, error.message]).toEqual(['INVALID', expect.stringContaining('Give start')])
  })

  test.for([
    [
      'a getter that turns up late',
      {
        from: { n: 0 },
        actions: [1],
        step: ({ n }, by) =>
          n < 500
            ? { n: n + by }
            : { n, inner: [Object.defineProperty({}, 'left', { get: () => 0, enumerable: true })] },
      },
      'the getter "left"',
    ],
    ['a getter under a symbol', turningInto({}, Symbol('left'), { get: () => 0 }), 'the getter Symbol(left)'],
    ['a getter on an array', turningInto([], 'last', { get: () => 0 }), 'the getter "last" on an array'],
    ['a getter at an index', turningInto([], 0, { get: () => 0, enumerable: true }), 'the getter "0" on an array'],
    ['a field of a Map', turningInto(new Map(), 'hits', { value: 0, enumerable: true }), '"hits" on a Map'],
    ['a field that is not enumerable', turningInto({}, 'n', { value: 0 }), 'the non-enumerable property "n"'],
    [
      'a field that is all that a step changes',
      { from: [], actions: [1], step: (list) => Object.assign(list, { turns: 1 }) },
      'extra property "turns" on an array',
    ],
    [
      'a field of an array that is the key',
      { from: 0, actions: [1], step: (n) => n + 1, key: (n) => Object.assign([], { n }) },
      'extra property "n" on an array',
    ],
    [
      'the position of a pattern',
      { from: { pattern: /a/g }, actions: ['aa'], step: (state, text) => state.pattern.test(text) && state },
      '"lastIndex" on a RegExp',
    ],
    [
      'a field of a typed array',
      turningInto(new Uint8Array(2), 'used', { value: 0, enumerable: true }),
      '"used" on a typed array',
    ],
    [
      'such a field of the first state',
      { from: Object.defineProperty({}, 'n', { value: 0 }), actions, step: (state) => state },
      'the non-enumerable property "n"',
    ],
  ])('in %s is refused', ([, machine, text]) => {
    expect(refusal(() => x.reachable(machine).count())).toMatchObject({
      code: 'INVALID',
      message: expect.stringContaining(text),
    })
  })

  test('in a closure cannot be seen, so it gets a warning, and no failure is called exact', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const states = x.reachable({ from: inClosure(), actions, step })
    for (const source of [states, states.transitions, states.trapped(() => false), x.record({ state: states })]) {
      const { message, findings } = thrownBy(() => x.check(source, () => false, { bail: false }))
      expect([findings[0].exact, message]).toEqual([
        false,
        expect.stringContaining('state that the search could not see'),
      ])
    }
    expect(warn.mock.calls).toEqual([[expect.stringContaining('Give start')]])
  })

  test('in a field of an array reaches the step and the key, and then needs no warning', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const from = Object.assign(['a', 'b', 'c'], { cursor: 0 })
    const turn = (list) => Object.assign(list, { cursor: (list.cursor + 1) % 3 })
    const states = x.reachable({ from, actions: [1], step: turn, key: ({ cursor }) => cursor })
    expect(Array.from(states, ({ cursor }) => cursor)).toEqual([0, 1, 2])
    const scan = ({ at }) => ({ at: (at + 1) % 3, match: 'abc'.slice(at).match(/(?<letter>.)/) })
    const scans = x.reachable({ from: { at: 0 }, actions: [1], step: scan, key: ({ at }) => at })
    expect(thrownBy(() => x.check(scans, ({ match }) => match?.groups.letter !== 'b')).message).toContain(
      'exactly when',
    )
    expect(warn).not.toHaveBeenCalled()
  })

  test('is found with start', () => {
    const states = x.reachable({
      start: inClosure,
      actions,
      step: (counter, by) => counter.add(by),
      key: (counter) => counter.value(),
    })
    expect(Array.from(states, (counter) => counter.value())).toEqual([0, 1, 2, 3])
    const { message, rules } = thrownBy(() => x.check(states, (counter) => counter.value() < 3))
    expect([rules, message]).toEqual([
      [{ value: [3] }],
      expect.stringContaining('First: 3    replay with { only: 3 }\nActions: 1, 1, 1'),
    ])
  })

  test('a replay that arrives elsewhere says so', () => {
    const shared = new Counter()
    expect(refusal(() => x.reachable({ start: () => shared, actions, step, key: ({ n }) => n }).count()).code).toBe(
      'NONDETERMINISTIC',
    )
  })
})

test('a key does not change the titles and tables that users store', () => {
  const states = x.reachable({ from: { n: 0 }, actions: [1], step: ({ n }) => ({ n: 1 - n }), key: ({ n }) => n })
  expect(x.truthTable(states, () => 1).columns).toEqual(['n', 'result'])
})

describe('a machine with no end', () => {
  const endless = (options) => x.reachable({ ...dial, step: (n, by) => n + by, ...options })

  test('has its bug reported, with the shortest way there and no rule', () => {
    const error = thrownBy(() => x.check(endless(), (n) => n !== 6))
    expect([error.counterexample, error.rules, error.findings[0].exact]).toEqual([6, undefined, false])
    expect(error.message).toMatch(/nothing is known of those that it did not reach.\nFirst: 6 .*\nActions: 2, 2, 2$/)
    expect(thrownBy(() => x.check(endless(), (n) => n !== 6, { only: 6 })).counterexample).toBe(6)
    expect(thrownBy(() => x.check(endless({ limit: 50 }).transitions, ({ to }) => to !== 6)).message).toContain(
      'Actions: 2, 2, 2',
    )
  })

  test('never passes', () => {
    expect(refusal(() => x.check(endless({ limit: 50 }), () => true)).code).toBe('LIMIT')
    expect(refusal(() => x.check(endless(), () => true, { limit: 50 })).code).toBe('LIMIT')
  })
})

describe('a diagram', () => {
  test('warns if maxSteps leaves states out, and only then', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const ring = (maxSteps) => x.reachable({ from: 0, actions: [1], step: (n) => (n + 1) % 3, maxSteps })
    ring(2).diagram()
    expect(warn).not.toHaveBeenCalled()
    ring(1).diagram()
    expect(warn.mock.calls).toEqual([[expect.stringContaining('need not be dead ends')]])
  })

  test('leaves out steps that change nothing, and groups states by label', () => {
    const counter = x.reachable({
      from: 0,
      actions: ['up', 'stay'],
      step: (n, action) => (action === 'up' ? (n + 1) % 200 : n),
    })
    expect(refusal(() => counter.diagram()).message).toContain('diagram({ label })')
    expect(counter.diagram({ label: (n) => (n % 2 ? 'odd' : 'even') }).split('\n  ')).toEqual([
      'stateDiagram-v2',
      'state "even" as s0',
      'state "odd" as s1',
      '[*] --> s0',
      's0 --> s1 : up',
      's1 --> s0 : up',
    ])
  })

  test("keeps labels as text, by Mermaid's own parser", async () => {
    const window = new Window()
    vi.stubGlobal('window', window)
    vi.stubGlobal('document', window.document)
    const { default: mermaid } = await import('mermaid')
    const labels = [
      'a" as s9',
      'x --> y',
      'a: b; c',
      '%%{init: {}}%%',
      '<b>é</b>',
      'direction LR',
      '[*]',
      'note left of s0',
      '#35;',
      '`*a*`',
      'state x {',
      'style:#f;',
    ]
    const text = x
      .reachable({
        from: labels[0],
        actions: (state) => labels.slice(labels.indexOf(state) + 1).slice(0, 1),
        step: (_, action) => action,
      })
      .diagram()
    await mermaid.parse(text)
    const { db } = await mermaid.mermaidAPI.getDiagramFromText(text)
    // The parser keeps an entity code between marks of its own until it draws.
    const decoded = (label) => label.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)))
    expect([...db.getStates().values()].flatMap(({ descriptions }) => descriptions.map(decoded))).toEqual(labels)
    expect(
      db
        .getRelations()
        .slice(1)
        .map(({ relationTitle }) => decoded(relationTitle)),
    ).toEqual(labels.slice(1))
  })
})
