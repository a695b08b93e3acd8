import { range } from 'exhaust-ts'

export const source = range(1, 6_000_000)

/** Whether the Collatz sequence from `start` reaches 1 within 1,000 steps. */
export function property(start) {
  let steps = 0
  for (let n = start; n !== 1 && steps < 1000; steps++) n = n % 2 === 0 ? n / 2 : 3 * n + 1
  return steps < 1000
}
