import { createSlice, type PayloadAction } from '@reduxjs/toolkit'
import { check, reachable } from 'exhaust-ts'
import { testAll } from 'exhaust-ts/vitest'
import { expect, test } from 'vitest'

const { actions, reducer, getInitialState } = createSlice({
  name: 'cart',
  initialState: { items: [] as string[], paid: [] as string[], shipped: false },
  reducers: {
    add(cart, { payload }: PayloadAction<string>) {
      if (!cart.shipped && !cart.items.includes(payload)) cart.items.push(payload)
    },
    remove(cart, { payload }: PayloadAction<string>) {
      if (!cart.shipped) cart.items = cart.items.filter((item) => item !== payload)
    },
    pay(cart) {
      if (!cart.shipped) cart.paid = [...cart.items]
    },
    ship(cart) {
      cart.shipped = cart.items.length > 0 && cart.paid.length >= cart.items.length
    },
  },
})

const goods = ['tea', 'caviar']
const carts = reachable({
  from: getInitialState(),
  actions: [
    ...goods.map((item) => actions.add(item)),
    ...goods.map((item) => actions.remove(item)),
    actions.pay(),
    actions.ship(),
  ],
  step: reducer,
})

testAll(carts)('an empty cart is never shipped', ({ items, shipped }) => !shipped || items.length > 0)

test('but one can pay for tea, and be sent caviar', () => {
  const shipsOnlyPaid = () =>
    check(carts, ({ items, paid, shipped }) => !shipped || items.every((item) => paid.includes(item)))
  const steps = ['add", payload: "tea', 'pay', 'add", payload: "caviar', 'remove", payload: "tea', 'ship']
  expect(shipsOnlyPaid).toThrow(
    new RegExp(`Actions: ${steps.map((step) => `{ type: "cart/${step}"[^}]*}`).join(', ')}`),
  )
})
