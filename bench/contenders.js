// Each work is one list of values, and each contender a way to produce it. A contender returns an iterable,
// or a function that feeds `take` itself.
import bigCartesian from 'big-cartesian'
import * as generators from 'combinatorial-generators'
import { check, combinations, exhaust, permutations, record, setOf, tuple, values } from 'exhaust-ts'
import fastCartesian from 'fast-cartesian'
import fc from 'fast-check'
import { sequenceT } from 'fp-ts/lib/Apply.js'
import * as arrays from 'fp-ts/lib/Array.js'
import * as t from 'io-ts'
import * as combinatorics from 'js-combinatorics'
import { cliffs } from './cliffs.js'

const upTo = (n) => Array.from({ length: n }, (_, i) => i)
const digits = upTo(10)
const axes = upTo(6).map(() => digits)
const digit = values(digits)
const sixFields = (field) => ({ a: field, b: field, c: field, d: field, e: field, f: field })

const products = {
  'combinatorial-generators': () => generators.cartesianProduct(...axes),
  'big-cartesian': () => bigCartesian(axes),
  'fast-cartesian': () => fastCartesian(axes),
  'js-combinatorics': () => new combinatorics.CartesianProduct(...axes),
  'fp-ts sequenceT': () => sequenceT(arrays.Apply)(...axes),
}

/** Peers give arrays, which are converted inside the loop that consumes them. */
const converted = (peers, convert) =>
  Object.fromEntries(
    Object.entries(peers).map(([name, rows]) => [
      name,
      () => (take) => {
        for (const row of rows()) take(convert(row))
      },
    ]),
  )

const words = upTo(10).map((i) => `w${i}`)
const Word = t.keyof(Object.fromEntries(words.map((word) => [word, null])))
const Nested = t.type({
  user: t.type({ role: Word, team: Word, active: t.boolean }),
  mode: t.union([
    t.type({ kind: t.literal('idle') }),
    t.type({ kind: t.literal('busy'), task: Word, late: t.boolean }),
    t.type({ kind: t.literal('away'), until: Word }),
  ]),
  extra: t.partial({ theme: Word, locale: Word }),
})
const bits = [false, true]

function nestedLoops(take) {
  const withExtras = (role, team, active, mode) => {
    for (let i = -1; i < words.length; i++) {
      for (let j = -1; j < words.length; j++) {
        const extra = {}
        if (i >= 0) extra.theme = words[i]
        if (j >= 0) extra.locale = words[j]
        take({ user: { role, team, active }, mode: mode(), extra })
      }
    }
  }
  for (const role of words)
    for (const team of words)
      for (const active of bits) {
        withExtras(role, team, active, () => ({ kind: 'idle' }))
        for (const task of words)
          for (const late of bits) withExtras(role, team, active, () => ({ kind: 'busy', task, late }))
        for (const until of words) withExtras(role, team, active, () => ({ kind: 'away', until }))
      }
}

const sumOfEnds = (array) => (array[0] ?? 0) + (array[array.length - 1] ?? 0)
const sumOfFields = (value) => value.a + value.f
const powerSets = {
  'combinatorial-generators': () => generators.powerSet(upTo(20)),
  'js-combinatorics': () => new combinatorics.PowerSet(upTo(20)),
}

export const works = {
  tuple: {
    digest: sumOfEnds,
    contenders: {
      'exhaust-ts': () => tuple(digit, digit, digit, digit, digit, digit),
      loops: () => (take) => {
        for (const a of digits)
          for (const b of digits)
            for (const c of digits)
              for (const d of digits) for (const e of digits) for (const f of digits) take([a, b, c, d, e, f])
      },
      ...products,
    },
  },
  record: {
    digest: sumOfFields,
    contenders: {
      'exhaust-ts': () => record(sixFields(digit)),
      loops: () => (take) => {
        for (const a of digits)
          for (const b of digits)
            for (const c of digits)
              for (const d of digits) for (const e of digits) for (const f of digits) take({ a, b, c, d, e, f })
      },
      ...converted(products, (row) => ({ a: row[0], b: row[1], c: row[2], d: row[3], e: row[4], f: row[5] })),
    },
  },
  'nested codec': {
    digest: (value) => value.mode.kind.length + Number(value.user.active) + Number(value.extra.theme === 'w1'),
    contenders: { 'exhaust-ts': () => exhaust(Nested), loops: () => nestedLoops },
  },
  check: {
    digest: sumOfFields,
    contenders: {
      'exhaust-ts': () => (take) => check(record(sixFields(digit)), take, { bail: false }),
      'for...of': () => record(sixFields(digit)),
      'fast-check': () => (take) =>
        fc.assert(fc.property(fc.record(sixFields(fc.constantFrom(...digits))), take), { numRuns: 200_000, seed: 1 }),
    },
    random: ['fast-check'],
  },
  permutations: {
    digest: sumOfEnds,
    contenders: {
      'exhaust-ts': () => permutations(upTo(9)),
      'combinatorial-generators': () => generators.permutations(upTo(9)),
      'js-combinatorics': () => new combinatorics.Permutation(upTo(9)),
    },
  },
  combinations: {
    digest: sumOfEnds,
    contenders: {
      'exhaust-ts': () => combinations(upTo(32), 6),
      'combinatorial-generators': () => generators.combinations(upTo(32), 6),
      'js-combinatorics': () => new combinatorics.Combination(upTo(32), 6),
    },
  },
  setOf: {
    digest: (set) => set.size ?? set.length,
    contenders: {
      'exhaust-ts': () => setOf(values(upTo(20))),
      ...converted(powerSets, (row) => new Set(row)),
      'combinatorial-generators, as arrays': powerSets['combinatorial-generators'],
    },
  },
  ...cliffs,
}
