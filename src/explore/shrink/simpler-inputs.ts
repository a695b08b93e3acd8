import { asOwn } from '../../core/values/own-instances.js'
import { classNameOf, isPlainObject, sortOf } from '../../core/values/plain-data.js'
import { floorOf, isFiniteNumber, timesStep } from '../../derive/shapes/declared.js'
import type { Declared } from '../../derive/shapes/shape.js'
import { daysAfter } from '../../pinned/dates.js'

/** Offers inputs that are simpler than the one that a leaf has, and is told of each whether it was taken. */
export type Simplifying = Generator<unknown, void, boolean>

/** Numbers move toward zero, strings lose letters and then become plain, dates move toward 1970, and data loses parts. */
export function* simplerInputs(input: unknown, declared: Declared, met = new Set<object>()): Simplifying {
  if (typeof input === 'string') yield* simplerStrings(input)
  else if (typeof input === 'bigint') yield* towardZero(input, declared, (integer) => integer)
  else if (typeof input === 'number') yield* simplerNumbers(input, declared)
  else if (Array.isArray(input) || isPlainObject(input)) yield* simplerData(input, met)
  else if (sortOf(input) === 'typed array') yield* simplerTypedArray(Object(input), met)
  else if (input instanceof ArrayBuffer)
    yield* simplerItems([...new Uint8Array(input)], (items) => asOwn(Uint8Array.from(Object(items)).buffer), met)
  else if (sortOf(input) === 'Date' && !Number.isNaN(Number(input))) {
    const midnight = new Date(Number(input))
    midnight.setUTCHours(0, 0, 0, 0)
    const date: Date = +midnight !== Number(input) && (yield midnight) ? midnight : Object(input)
    for (let days = 0; days < DAYS_TRIED && daysAfter(new Date(0), days) < date; days++)
      if (yield daysAfter(new Date(0), days)) return
    yield* towardZero(BigInt(+date), declared, (time) => new Date(Number(time)))
  }
}

/** `met` has the containers that have been entered, as a sample may hold itself. */
function* simplerData(data: object, met: Set<object>): Simplifying {
  if (met.size >= MOST_CONTAINERS || met.size === met.add(data).size) return
  type Entries = readonly [string, unknown][]
  const built = (all: Entries): unknown => (Array.isArray(data) ? all.map(([, part]) => part) : Object.fromEntries(all))
  let entries: Entries = Object.entries(data)
  for (let position = entries.length - 1; position >= 0; position--)
    if (yield built(entries.toSpliced(position, 1))) entries = entries.toSpliced(position, 1)
  for (const [position, [key, part]] of entries.entries()) {
    const parts = simplerInputs(part, {}, met)
    for (let next = parts.next(false); !next.done; ) {
      const changed = entries.with(position, [key, next.value])
      const isTaken = yield built(changed)
      if (isTaken) entries = changed
      next = parts.next(isTaken)
    }
  }
}

function* simplerTypedArray(array: Uint8Array, met: Set<object>): Simplifying {
  const isPlainTaken = classNameOf(array) === 'Buffer' && (yield Uint8Array.from(array))
  const Class = Object(isPlainTaken ? Uint8Array : array.constructor)
  yield* simplerItems([...array], (items) => Class.from(items), met)
}

function* simplerItems(items: unknown[], hold: (items: unknown) => unknown, met: Set<object>): Simplifying {
  const lists = simplerData(items, met)
  for (let next = lists.next(false); !next.done; ) next = lists.next(yield hold(next.value))
}

const MOST_CONTAINERS = 100

/** A week has every weekday. */
const DAYS_TRIED = 7
/** So many numbers next to the simplest are tried in turn, before the rest is bisected. */
const NEAR_ZERO = 4n
const DIGITS_KEPT = [1, 2, 3, 6]

function* simplerNumbers(number: number, declared: Declared): Simplifying {
  if (!Number.isFinite(number)) return void (yield Math.sign(number) * Number.MAX_SAFE_INTEGER)
  if ((number < 0 || Object.is(number, -0)) && (yield -number)) return
  const step = Number(declared.multipleOf ?? 1)
  const steps = Math.trunc(number / step)
  if (
    timesStep(steps, step) === number ||
    Math.abs(number) > Number.MAX_SAFE_INTEGER ||
    (step === 1 && Number.isInteger(number))
  ) {
    if (Math.abs(number) > Number.MAX_SAFE_INTEGER && (yield Math.sign(number) * Number.MAX_SAFE_INTEGER)) return
    const bounds = step === 1 ? declared : {}
    return yield* towardZero(BigInt(steps), bounds, (count) =>
      step === 1 ? Number(count) : timesStep(Number(count), step),
    )
  }
  const rounded = [
    Math.trunc(number) + 0,
    Math.trunc(number) + Math.sign(number),
    ...DIGITS_KEPT.map((digits) => Number(number.toFixed(digits))),
  ]
  for (const simpler of rounded) if (String(simpler).length < String(number).length && (yield simpler)) return
  const fraction = Number((number % 1).toFixed(DIGITS_KEPT.at(-1)))
  yield* towardZero(BigInt(Math.trunc(number)), {}, (whole) => Number(whole) + fraction)
}

function* towardZero(start: bigint, declared: Declared, write: (integer: bigint) => unknown): Simplifying {
  const bound = start > 0n ? (declared.min ?? declared.above) : (declared.max ?? declared.below)
  const direction = start > 0n ? 1n : -1n
  let passing = isFiniteNumber(bound) && floorOf(bound) * direction > 0n ? floorOf(bound) : 0n
  let failing = start
  for (const end = passing + NEAR_ZERO * direction; passing !== end; passing += direction)
    if ((failing - passing) * direction <= 0n || (yield write(passing))) return
  for (passing -= direction; (failing - passing) * direction > 1n; ) {
    const middle = (passing + failing) / 2n
    // A rule may forbid every other number, so a neighbour is asked too.
    if (yield write(middle)) failing = middle
    else if (middle + direction !== failing && (yield write(middle + direction))) failing = middle + direction
    else passing = middle
  }
}

/** Offers integers further from zero than one that fails, closing in on a failing one whose next passes. */
export function* inputsAwayFromZero(input: unknown): Simplifying {
  if (typeof input !== 'number' || !Number.isSafeInteger(input)) return
  let [failing, passing] = [input, input < 0 ? Number.MIN_SAFE_INTEGER : Number.MAX_SAFE_INTEGER]
  if (failing === passing || (yield passing)) return
  while (Math.abs(passing - failing) > 1) {
    const middle = failing + Math.trunc((passing - failing) / 2)
    if (yield middle) failing = middle
    else passing = middle
  }
}

/** A longer string is only cut, as making each letter plain takes a run. */
const MAX_RESPELT = 40

function* simplerStrings(text: string): Simplifying {
  let letters = [...text]
  for (let run = letters.length; run > 0; run >>= 1) {
    for (let start = 0; start < letters.length; ) {
      const shorter = letters.toSpliced(start, run)
      if (yield shorter.join('')) letters = shorter
      else start += run
      // Where no short run can go from a long string, its length is what matters.
      if (start > MAX_RESPELT * run) break
    }
  }
  if (letters.some((letter) => letter !== 'a') && (yield 'a'.repeat(letters.length))) return
  for (const [position, letter] of letters.length <= MAX_RESPELT ? letters.entries() : []) {
    const plain = /\d/.test(letter) ? '0' : 'a'
    if (letter !== plain && (yield letters.with(position, plain).join(''))) letters = letters.with(position, plain)
  }
}
