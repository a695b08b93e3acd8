// bySize on binary trees. Then reachable beside a search written by hand, and beside XState's graph utilities on the same machine definition.
import { bySize, reachable } from 'exhaust-ts'
import * as t from 'io-ts'
import { assign, createMachine, initialTransition, transition } from 'xstate'
import { getShortestPaths } from 'xstate/graph'
import { compare, timed } from './timing.js'

const Tree = t.recursion('Tree', (tree) => t.union([t.null, t.tuple([tree, tree])]))
const { milliseconds } = timed(() => bySize(Tree, 201).at(10n ** 50n))
console.log(`\nbinary trees to size 201, counted, and the one at index 10^50: ${milliseconds.toFixed(0)} ms`)

function byHand({ from, actions, step, key = JSON.stringify }) {
  const seen = new Map([[key(from), undefined]])
  const states = [from]
  for (const state of states) {
    for (const action of actions) {
      const next = step(state, action)
      const name = key(next)
      if (seen.has(name)) continue
      seen.set(name, { state, action })
      states.push(next)
    }
  }
  return states.length
}

const counters = (size) => ({
  from: { a: 0, b: 0, c: 0 },
  actions: ['a', 'b', 'c'],
  step: (state, name) => ({ ...state, [name]: (state[name] + 1) % size }),
})

const cart = {
  from: { user: { name: 'guest', signedIn: false }, items: [] },
  actions: [{ type: 'sign' }, { type: 'drop' }, ...['tea', 'jam', 'egg', 'ham'].map((sku) => ({ type: 'add', sku }))],
  step(state, { type, sku }) {
    if (type === 'sign') return { ...state, user: { ...state.user, signedIn: !state.user.signedIn } }
    if (type === 'drop') return { ...state, items: state.items.slice(1) }
    return state.items.length < 7 ? { ...state, items: [...state.items, { sku }] } : state
  },
}

const count = (machine) => Number(reachable(machine).count())

const names = ['a', 'b', 'c']
const events = names.map((type) => ({ type }))
const bump = (name) => [name, { actions: assign({ [name]: ({ context }) => (context[name] + 1) % 20 }) }]
const definition = createMachine({ context: { a: 0, b: 0, c: 0 }, on: Object.fromEntries(names.map(bump)) })
const ofXState = {
  from: initialTransition(definition)[0],
  actions: events,
  step: (snapshot, event) => transition(definition, snapshot, event)[0],
  key: ({ value, context }) => [value, context],
}

// Any search takes each event in each state, so it can be no faster than this.
const snapshots = reachable(ofXState).toArray()
function stepsAlone() {
  for (const snapshot of snapshots) for (const event of events) ofXState.step(snapshot, event)
  return snapshots.length
}

compare('103,823 states of three counters', {
  'by hand': () => byHand(counters(47)),
  reachable: () => count(counters(47)),
})
compare('43,690 nested carts', { 'by hand': () => byHand(cart), reachable: () => count(cart) })
compare('8,000 states of an XState machine', {
  getShortestPaths: () => getShortestPaths(definition, { events }).length,
  reachable: () => count(ofXState),
  'by hand': () => byHand({ ...ofXState, key: ({ value, context }) => JSON.stringify([value, context]) }),
  'the steps alone': stepsAlone,
})
