// Shapes that leave the fast path, each beside hand-written code that makes the same values.
import * as x from 'exhaust-ts'
import * as t from 'io-ts'

const upTo = (n) => Array.from({ length: n }, (_, i) => i)
const digit = x.range(0, 9)
const race = (digest, ours, loops) => ({ digest, contenders: { 'exhaust-ts': ours, loops: () => loops } })

const flagNames = upTo(300).map((i) => `f${i}`)
const FLAG_VALUES = 50_000
// The literal that one would write out by hand.
const flagsFrom = new Function('bits', `return { ${flagNames.map((name, i) => `${name}: bits[${i}]`)} }`)

function countInFlags(take) {
  const bits = flagNames.map(() => false)
  for (let n = 0; n < FLAG_VALUES; n++) {
    take(flagsFrom(bits))
    let i = bits.length - 1
    for (; bits[i]; i--) bits[i] = false
    bits[i] = true
  }
}

const fiveDigits = x.record({ a: digit, b: digit, c: digit, d: digit, e: digit })
const rising = ({ a, b }) => a < b
const even = ({ e }) => e % 2 === 0

function eachFiveDigits(take) {
  for (let a = 0; a < 10; a++)
    for (let b = 0; b < 10; b++)
      for (let c = 0; c < 10; c++) for (let d = 0; d < 10; d++) for (let e = 0; e < 10; e++) take({ a, b, c, d, e })
}

const tagged = (tag) => x.record({ tag: x.literal(tag), a: digit, b: digit, c: x.range(0, 99), e: digit })

function eachTagged(tag, take) {
  for (let a = 0; a < 10; a++)
    for (let b = 0; b < 10; b++) for (let c = 0; c < 100; c++) for (let e = 0; e < 10; e++) take({ tag, a, b, c, e })
}

const MAPPED = 20_000
const low = (n) => ({ a: n, e: 0 })
const high = (n) => ({ a: n + MAPPED / 2, e: 0 })

function eachSubset(size, take) {
  const pick = (from, picks, left) => {
    if (left === 0) return take(picks)
    for (let i = from; i <= size - left; i++) pick(i + 1, [...picks, i], left - 1)
  }
  for (let count = 0; count <= size; count++) pick(0, [], count)
}

const ends = (value) => value.a + value.e
const dates = upTo(10).map((day) => new Date(86_400_000 * day).toISOString())
const IsoDate = new t.Type(
  'IsoDate',
  (u) => u instanceof Date,
  (u) => t.success(new Date(u)),
  (date) => date.toISOString(),
)

/** A reversed instance is set beside the same one forwards. */
const backwards = (digest, build) => ({
  digest,
  contenders: { 'exhaust-ts': () => build().reverse(), forwards: build },
})

export const cliffs = {
  '300 flags': race(
    (value) => Number(value.f299),
    () => x.flags(...flagNames).slice(0, FLAG_VALUES),
    countInFlags,
  ),
  'union of filters': race(
    ends,
    () => x.union(tagged('rising').filter(rising), tagged('even').filter(even)),
    (take) => {
      eachTagged('rising', (value) => rising(value) && take(value))
      eachTagged('even', (value) => even(value) && take(value))
    },
  ),
  'overlapping filters': race(
    ends,
    () => x.union(fiveDigits.filter(rising), fiveDigits.filter(even)),
    (take) => {
      eachFiveDigits((value) => rising(value) && take(value))
      eachFiveDigits((value) => even(value) && !rising(value) && take(value))
    },
  ),
  flatMap: race(
    ends,
    () => x.record({ a: x.range(0, 99), b: digit }).flatMap(({ a, b }) => x.range(0, 99).map((e) => ({ a, b, e }))),
    (take) => {
      for (let a = 0; a < 100; a++) for (let b = 0; b < 10; b++) for (let e = 0; e < 100; e++) take({ a, b, e })
    },
  ),
  'flatMap that keeps its value': race(
    ({ v, m }) => v.a + m,
    () => x.record({ a: digit, b: digit, c: digit }).flatMap((v) => x.range(0, 99).map((m) => ({ v, m }))),
    (take) => {
      for (let a = 0; a < 10; a++)
        for (let b = 0; b < 10; b++)
          for (let c = 0; c < 10; c++) for (let m = 0; m < 100; m++) take({ v: { a, b, c }, m })
    },
  ),
  generate: race(
    ends,
    () => x.generate((g) => ({ a: g.upTo(9), b: g.upTo(9), c: g.upTo(9), d: g.upTo(9), e: g.upTo(9) })),
    eachFiveDigits,
  ),
  'union of maps': race(
    ends,
    () => x.union(x.range(0, MAPPED - 1).map(low), x.range(0, MAPPED - 1).map(high)),
    (take) => {
      const seen = new Set()
      for (const make of [low, high]) {
        for (let n = 0; n < MAPPED; n++) if (seen.size < seen.add(JSON.stringify(make(n))).size) take(make(n))
      }
    },
  ),
  'setOf records': race(
    (set) => set.size,
    () => x.setOf(x.record({ a: x.range(0, 3), e: x.range(0, 3) })),
    (take) => eachSubset(16, (picks) => take(new Set(picks.map((i) => ({ a: i >> 2, e: i & 3 }))))),
  ),
  'reversed sets': backwards(
    (set) => set.size,
    () => x.setOf(x.range(1, 16)),
  ),
  'reversed permutations': backwards(
    (order) => order[0],
    () => x.permutations(upTo(8)),
  ),
  'sampled Date': race(
    ({ a, date }) => a + date.getTime(),
    () => x.exhaust({ a: x.range(0, 9999), date: IsoDate }, { samples: dates }),
    (take) => {
      for (let a = 0; a < 10_000; a++) for (let day = 0; day < 10; day++) take({ a, date: new Date(86_400_000 * day) })
    },
  ),
}
