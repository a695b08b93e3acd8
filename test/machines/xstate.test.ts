// The manual's recipe, against running actors.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { assign, createActor, createMachine, fromPromise, SimulatedClock } from 'xstate'
import { scratchFolders } from '../support/vitest-run.js'

const [, recipe] = /```ts\n(\/\/ statechart.ts.*?)```/s.exec(readFileSync('docs/machines.md', 'utf8'))
const { statesOf } = await import(join(scratchFolders()({ 'statechart.ts': recipe }), 'statechart.ts'))

let charge = {}
const checkout = createMachine({
  initial: 'cart',
  context: { tries: 0 },
  on: { restart: '.cart' },
  states: {
    cart: { on: { pay: 'paying' } },
    paying: {
      invoke: {
        id: 'charge',
        src: fromPromise(() => new Promise((resolve, reject) => void Object.assign(charge, { resolve, reject }))),
        onDone: [{ guard: ({ event }) => event.output === 'ok', target: 'paid' }, { target: 'declined' }],
        onError: { target: 'cart', actions: assign({ tries: ({ context }) => Math.min(context.tries + 1, 1) }) },
      },
      after: { 1000: 'expired' },
    },
    declined: {},
    expired: { type: 'final' },
    paid: { type: 'final' },
  },
})

const HAPPENINGS = {
  pay: ({ actor }) => actor.send({ type: 'pay' }),
  restart: ({ actor }) => actor.send({ type: 'restart' }),
  wait: ({ clock }) => clock.increment(1000),
  accept: () => charge.resolve?.('ok'),
  decline: () => charge.resolve?.('no'),
  crash: () => charge.reject?.(new Error('down')),
}

const nameOf = ({ value, context }) => `${value} ${context.tries}`

async function stateAfter(history) {
  charge = {}
  const clock = new SimulatedClock()
  const actor = createActor(checkout, { clock }).start()
  for (const name of history) {
    if (actor.getSnapshot().status === 'active') HAPPENINGS[name]({ actor, clock })
    await new Promise(setImmediate)
  }
  return nameOf(actor.getSnapshot())
}

test('the recipe finds the states and the steps of a real actor', async () => {
  const [histories, steps] = [new Map([[await stateAfter([]), []]]), new Set()]
  for (const [from, history] of histories) {
    for (const name of Object.keys(HAPPENINGS)) {
      const to = await stateAfter([...history, name])
      if (!histories.has(to)) histories.set(to, [...history, name])
      if (to !== from) steps.add(`${from} > ${to}`)
    }
  }
  const states = statesOf(checkout, [{ type: 'pay' }, { type: 'restart' }], { charge: ['ok', 'no'] })
  const moves = states.transitions.filter(({ from, to }) => nameOf(from) !== nameOf(to))
  expect(new Set(states.map(nameOf))).toEqual(new Set(histories.keys()))
  expect(new Set(moves.map(({ from, to }) => `${nameOf(from)} > ${nameOf(to)}`))).toEqual(steps)
  expect([...states.trapped(({ value }) => value === 'paid').map(nameOf)]).toEqual(['expired 0', 'expired 1'])
})
