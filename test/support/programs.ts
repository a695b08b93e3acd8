// Random programs that look at a value in every way that JavaScript has, and stop as soon as they have seen enough.
import { keyOf } from './laws.js'

const hash = (text, salt) => [...text].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 10_007, salt)

const looks = [
  (part) => Object.keys(part).join(),
  (part) => ['a', 'b', 'c', 0, 1].map((key) => key in part).join(),
  (part) => `${part.length} ${Object.hasOwn(part, 'b')}`,
  (part) => keyOf(Array.isArray(part) ? [...part] : { ...part }),
  (part) => `${delete part.a} ${Object.keys(Object.assign(part, { z: 1, a: 2 }))}`,
  (part) => keyOf(Object.getOwnPropertyDescriptor(part, 'c')?.value),
  (part) => `${Object.is(part.a, part.a)} ${Object.is(part[0], part.at?.(0))}`,
]

/** What a program makes of a value: a number that depends on the value alone, by way of what it chose to read. */
export function programNumber(seed) {
  return (value) => {
    let state = seed
    for (let part = value, steps = 0; steps < 6; steps++) {
      const isContainer = Array.isArray(part) || part?.constructor === Object
      state = hash(isContainer ? String(Array.isArray(part)) : keyOf(part), state)
      if (state % 5 === 0) break
      if (!isContainer) part = value
      else if (state % 3 === 0) state = hash(looks[state % looks.length](part), state)
      else part = Array.isArray(part) ? part[state % 2] : part[['a', 'b', 'c', 'value'][state % 4]]
    }
    return state
  }
}
