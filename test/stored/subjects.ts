// Seeded spaces whose results are pinned. Changing this file changes the subjects, so leave it as it is.

import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { hashText } from '../../src/core/values/equality.js'
import { show } from '../../src/core/values/show.js'
import { dice } from '../support/dice.js'

export const hashOf = (value) => hashText(show(value)) >>> 8

function tree(roll, depth) {
  const { below, pick, some, shuffled } = roll
  const leaves = [
    () => x.boolean,
    () => x.literal(...shuffled([0, -0, 1, 2, 'a', '0', 'a|b', true, null, undefined, 1n]).slice(0, 1 + below(3))),
    () => x.range(-1, below(5), 1 + below(2)),
    () => x.values([{ a: 1 }, [2], new Date(0)].slice(below(3))),
    () => x.named({ list: () => [], set: () => new Set() }),
    () => x.permutations([1, 2, pick([2, 3])]),
    () => x.combinations(['a', 'b', pick(['a', 'c'])], 2),
    () => x.stringOf('ab', { max: 2 }),
    () => x.bitset(2),
    () => x.generate((g) => g.upTo(g.upTo(2)) + 10 * g.upTo(1)).distinct(),
  ]
  if (depth === 0) return pick(leaves)()
  const part = () => tree(roll, depth - 1 - below(depth))
  const fields = (keys) => Object.fromEntries(keys.map((key) => [key, part()]))
  const record = () => {
    const [keys, required] = [shuffled(['a', 'b', 'c.d']), below(3)]
    return x.record(fields(keys.slice(0, required)), fields(keys.slice(required, 2 + below(2))))
  }
  const small = () => part().slice(0, 3)
  return pick([
    record,
    record,
    () => x.tuple(...some(1, 3, part)),
    () => x.union(...some(2, 3, part)),
    () => x.union(...some(2, 3, record)),
    () => x.nullable(part()),
    () => x.option(part()),
    () => x.either(part(), part()),
    () => x.arrayOf(part(), { max: 2 }),
    () => x.setOf(small()),
    () => x.mapOf(small(), x.boolean),
    () => x.functionOf(x.boolean, small()),
    () => record().filter((value) => hashOf(value) % 3 > 0),
    () => part().map((inner) => ({ inner })),
    () => part().flatMap((outer) => x.range(0, hashOf(outer) % 3).map((n) => [outer, n])),
    () => part().reverse(),
    () => x.recursive((self) => x.nullable(x.tuple(self, x.boolean)), { maxDepth: 3 }),
  ])()
}

function codec(roll, depth) {
  const { below, pick, some, shuffled } = roll
  if (depth === 0) return pick([t.boolean, t.null, t.literal('a'), t.keyof({ a: 0, b: 0, c: 0 }), t.string, t.Int])
  const part = () => codec(roll, depth - 1 - below(depth))
  const props = () => Object.fromEntries(shuffled(['p', 'q', 'r']).flatMap((key) => (below(3) ? [[key, part()]] : [])))
  const struct = () => pick([t.type, t.partial, t.strict])(props())
  return pick([
    struct,
    struct,
    () => t.union(some(2, 3, part)),
    () => t.union(some(2, 3, struct)),
    () => t.intersection([struct(), t.union([struct(), struct()])]),
    () => t.tuple(some(1, 2, part)),
    () => t.array(part()),
    () => t.record(pick([t.string, t.keyof({ p: 0, z: 0 })]), part()),
    () => t.refinement(struct(), (value) => hashOf(value) % 4 > 0),
    () => {
      const item = part()
      return t.recursion('List', (list) => t.union([t.null, t.type({ item, next: list })]))
    },
  ])()
}

const MAX_VALUES = 300n

/** The first space drawn from the seed that has a few values, but not too many. */
function drawn(seed, draw) {
  for (const roll = dice(seed); ; ) {
    try {
      const space = draw(roll)
      const count = space.count({ limit: 2000 })
      if (count > 2n && count <= MAX_VALUES) return space
    } catch (error) {
      if (!(error instanceof x.ExhaustError)) throw error
    }
  }
}

export const treeNumber = (seed) => drawn(seed, (roll) => tree(roll, 2))

export const codecNumber = (seed) =>
  drawn(seed, (roll) =>
    x.exhaust(codec(roll, 2), {
      samples: x.commonSamples,
      maxSamples: 2,
      maxLength: 2,
      maxDepth: 2,
      explicitUndefined: roll.below(4) === 0,
    }),
  )
