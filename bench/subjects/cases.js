import { expect, test } from 'vitest'

const digits = Array.from({ length: 10 }, (_, i) => i)
const body = ({ a, d }) => expect(a + d).toBeLessThan(19)

if (process.env.RUNNER === 'testEach') {
  const { testEach } = await import('exhaust-ts/vitest')
  testEach({ a: digits, b: digits, c: digits, d: digits })('sum', body)
} else {
  const cases = digits.flatMap((a) => digits.flatMap((b) => digits.flatMap((c) => digits.map((d) => ({ a, b, c, d })))))
  test.each(cases)('a=$a, b=$b, c=$c, d=$d', body)
}
