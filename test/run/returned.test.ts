import { Effect, Option, Result } from 'effect'
import { check, checkAsync } from 'exhaust-ts'
import * as E from 'fp-ts/lib/Either.js'
import { pipe } from 'fp-ts/lib/function.js'
import * as O from 'fp-ts/lib/Option.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as z from 'zod'
import * as z3 from 'zod-3'
import { thrownBy } from '../support/laws.js'

const isSmall = (n) => n < 3

test.for([
  ['a Right', (n) => pipe(t.number.decode(n), E.map(isSmall)), 'right(false). If only the right was meant'],
  ['a Some', (n) => O.some(isSmall(n)), 'return isSome(result)'],
  ['a Right of a Some', (n) => E.right(O.some(isSmall(n))), 'right(some(false))'],
  ['a Right of a promise', (n) => E.right(Promise.resolve(isSmall(n))), 'right(false)'],
  ['a TaskEither', (n) => TE.right(isSmall(n)), 'return isRight(result)'],
  ["Effect's Option", (n) => Option.some(isSmall(n)), 'some(false)'],
  ["Effect's Result", (n) => (isSmall(n) ? Result.succeed(n) : Result.fail('big')), '"big"'],
  ['safeParse of Zod 4', (n) => z.object({ n: z.number().max(2) }).safeParse({ n }), '  n: Too big'],
  ['safeParse of Zod 3', (n) => z3.array(z3.number().max(2)).safeParse([n]), '  [0]: Number must'],
  ['safeParse of Valibot', (n) => v.safeParse(v.object({ n: v.picklist([1, 2]) }), { n }), '  n: Invalid'],
])('the verdict inside %s counts', async ([, property, text]) => {
  await expect(checkAsync([1, 2, 3], property)).rejects.toMatchObject({
    rules: [{ value: [3] }],
    message: expect.stringContaining(text),
  })
})

test.for([null, 0, '', O.none, E.right(0), E.right(E.left(1)), { success: false }, [false], [false].values()])(
  '%j passes, as in a plain test',
  (result) => expect(check([1], () => result)).toEqual({ checked: 1 }),
)

test.for([
  [
    'a generator',
    function* () {
      yield false
    },
  ],
  [
    'a generator',
    async function* () {
      yield false
    },
  ],
  ['an Effect', () => Effect.sync(() => false)],
])('%s, which is never run, is refused', async ([what, property]) => {
  const refusal = { code: 'INVALID', message: expect.stringContaining(what) }
  expect(thrownBy(() => check([1], property))).toMatchObject(refusal)
  expect(thrownBy(() => check({ n: [1, 2] }, property, { lazy: true }))).toMatchObject(refusal)
  await expect(checkAsync([1], async () => property())).rejects.toMatchObject(refusal)
})
