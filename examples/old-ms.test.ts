// ms turns a number of milliseconds into text such as '2m'. Release 2.0.0 had a fault that 2.1 mends.
import { createRequire } from 'node:module'
import { check, explore } from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { expect, test } from 'vitest'
import * as z from 'zod'

const require = createRequire(import.meta.url)

function checkNegativeDurations(release: string) {
  const ms = require(release)
  const durations = explore(z.int().max(-1), { constants: constantsIn(require.resolve(release)) })
  const unitOf = (n: number) => ms(n).match(/[a-z]+$/)[0]
  return check(durations, (n) => unitOf(n) === unitOf(-n))
}

test("ms 2.0.0 writes -1000 as '-1000ms', and not as '-1s'", () => {
  expect(() => checkNegativeDurations('ms-2.0')).toThrow('Smallest: -1000')
})

test('ms 2.1.3 has no such fault among the values tried', () => {
  expect(checkNegativeDurations('ms')).toEqual({ checked: 1000 })
})
