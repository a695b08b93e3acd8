// Users store indices and snapshots, so these results may never change. Other tests pin orders against a model;
// these are the ones that no model gives, recorded as they were released. Do not update the snapshot.
import { createHash } from 'node:crypto'
import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import { show } from '../../src/core/values/show.js'
import { upTo } from '../support/laws.js'

const tagged = (key, ...tags) => t.union(tags.map((tag) => t.type({ [key]: t.literal(tag) })))
const fields = (count, size) => x.arrayOf(x.range(1, size), count)

test.for([
  ['commonSamples', () => x.exhaust(t.unknown, { samples: x.commonSamples })],
  [
    'intersected unions',
    () => x.exhaust(t.intersection([t.type({ on: t.boolean }), tagged('a', 1, 2), tagged('b', 1, 2)])),
  ],
  [
    'many intersected unions',
    () =>
      x
        .exhaust(t.intersection([t.type({ on: t.boolean }), ...upTo(11).map((i) => tagged(`k${i}`, 1, 2))]))
        .slice(2047, 2049),
  ],
  ['open keys', () => x.exhaust(t.record(t.string, t.boolean), { samples: ['b', 'a'], maxLength: 2 })],
  ['a sample', () => x.sample(x.uint32, 4, { seed: 1 })],
  ['a sample of a huge space', () => x.sample(x.range(0n, 2n ** 100n), 2)],
  [
    'a sample by rejection',
    () =>
      x.sample(
        x.uint32.filter((n) => n % 10 === 0),
        4,
      ),
  ],
  ['a covering', () => x.covering(fields(5, 3))],
  [
    'a covering of members under a constraint',
    () => x.covering(x.tuple(x.option(x.boolean), fields(3, 2)).filter(([, [a, b]]) => a <= b)),
  ],
])('%s', ([, build]) => {
  expect(Array.from(build(), show)).toMatchSnapshot()
})

test('a covering that uses up its steps', () => {
  expect(
    createHash('sha256')
      .update(show([...x.covering(fields(30, 4))]))
      .digest('hex'),
  ).toMatchSnapshot()
})
