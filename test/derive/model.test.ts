// Random codecs against a naive model. The model lists the values of each member in full, and takes an
// intersection to be every way of laying one value of each member over another.

import { exhaust } from 'exhaust-ts'
import fc from 'fast-check'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import { cartesian, expectLawful, keyOf, unique } from '../support/laws.js'
import { forAll } from '../support/trees.js'

const isRecord = (value) => typeof value === 'object' && value !== null && !Array.isArray(value)

/** Both values laid over each other, or nothing if they disagree. */
function overlay(a, b) {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length ? cartesian(a.map((item, i) => overlay(item, b[i]))) : []
  if (!isRecord(a) || !isRecord(b)) return keyOf(a) === keyOf(b) ? [a] : []
  const entries = Object.keys({ ...a, ...b }).map((key) =>
    (key in a && key in b ? overlay(a[key], b[key]) : [{ ...a, ...b }[key]]).map((value) => [key, value]),
  )
  return cartesian(entries).map(Object.fromEntries)
}

/** The values of a codec, each with the keys that its own members leave out marked, so that an overlay respects them. */
const LEFT_OUT = Symbol('left out')
const leaf = fc.oneof(
  fc.constant({ codec: t.boolean, marked: [false, true] }),
  fc.constantFrom(true, 'a', 'b').map((value) => ({ codec: t.literal(value), marked: [value] })),
  fc.constant({ codec: t.keyof({ a: null, b: null }), marked: ['a', 'b'] }),
  fc.constant({ codec: t.null, marked: [null] }),
)

const struct = (below) =>
  fc
    .tuple(fc.boolean(), fc.shuffledSubarray(['p', 'q', 'r'], { maxLength: 2 }), below, below)
    .map(([optional, keys, ...fields]) => ({
      codec: (optional ? t.partial : t.type)(Object.fromEntries(keys.map((key, i) => [key, fields[i].codec]))),
      marked: cartesian(
        keys.map((key, i) =>
          [...(optional ? [LEFT_OUT] : []), ...fields[i].marked.slice(0, 200)].map((value) => [key, value]),
        ),
      ).map(Object.fromEntries),
      tooLarge: fields.some((field) => field.tooLarge || field.marked.length > 200),
    }))

const joined = (members, build, model) =>
  fc.array(members, { minLength: 2, maxLength: 3 }).map((parts) => {
    const tooLarge =
      parts.some((part) => part.tooLarge) || parts.reduce((size, part) => size * part.marked.length, 1) > 20_000
    return {
      codec: build(parts.map(({ codec }) => codec)),
      marked: tooLarge ? [] : unique(model(parts.map(({ marked }) => marked))),
      tooLarge,
    }
  })

const unionOf = (members) => joined(members, t.union, (models) => models.flat())
const intersectionOf = (members) =>
  joined(members, t.intersection, (models) =>
    models.reduce((a, b) => cartesian([a, b]).flatMap(([x, y]) => overlay(x, y))),
  )

function codecs(depth) {
  if (depth === 0) return fc.oneof(leaf, unionOf(leaf))
  const below = codecs(depth - 1)
  const objects = fc.oneof(struct(below), unionOf(struct(below)), intersectionOf(struct(below)))
  return fc.oneof(
    below,
    objects,
    unionOf(objects),
    intersectionOf(objects),
    intersectionOf(below),
    joined(below, t.tuple, cartesian),
  )
}

function unmarked(value) {
  if (Array.isArray(value)) return value.map(unmarked)
  if (!isRecord(value)) return value
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, field]) => (field === LEFT_OUT ? [] : [[key, unmarked(field)]])),
  )
}

test('unions, intersections and partials with shared keys', () => {
  const small = codecs(2).filter(({ tooLarge, marked }) => !tooLarge && marked.length < 1500)
  forAll(
    [small.map((drawn) => ({ ...drawn, [fc.toStringMethod]: () => drawn.codec.name }))],
    400,
    ({ codec, marked }) => {
      const model = unique(marked.map(unmarked))
      const values = [...exhaust(codec)]
      expect(values.map(keyOf).sort()).toEqual(model.map(keyOf).sort())
      expect(exhaust(codec).count({ limit: 0 })).toBe(BigInt(model.length))
      expectLawful(() => exhaust(codec), values, { valid: codec.is })
    },
  )
})
