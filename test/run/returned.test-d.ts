import { check, checkAsync } from 'exhaust-ts'
import { testAll, testEach } from 'exhaust-ts/vitest'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { expect, test } from 'vitest'

const orders: { items: string[]; ok: boolean; note: string | null }[] = []

test('a property that mixes a boolean with a falsy value that passes does not compile', () => {
  // @ts-expect-error 0 would pass
  check(orders, (o) => o.items.length && o.ok)
  // @ts-expect-error null and '' would pass
  checkAsync(orders, async (o) => o.note && o.ok)
  // @ts-expect-error the message would pass
  testAll(orders)('', (o) => o.ok || 'not ok')
  // @ts-expect-error 0 would pass
  testEach(orders)('', (o) => TE.right(o.items.length && o.ok))
})

test('any other does', () => {
  check(orders, (o) => o.items.length > 0 && o.ok)
  check(orders, (o) => (o.ok ? undefined : false))
  check(orders, (o) => o.items.push('x'))
  check(orders, (o) => JSON.parse(String(o.note)))
  check(orders, (o): unknown => o.note && o.ok)
  check(orders, (o) => (o.ok ? E.right(true) : E.left('no')))
  testAll(orders)('', (o, { task }) => expect(o.note).toBe(task.name))
})
