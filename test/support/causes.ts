// Spaces with a planted cause: a few conditions, on paths that are nested, optional or inside a union member.
import * as x from 'exhaust-ts'
import { dice } from './dice.js'
import { upTo } from './laws.js'

const kinds = [
  (key) => ({ space: x.boolean, path: key, values: [false, true] }),
  (key) => ({ space: x.literal('a', 'b', 'c'), path: key, values: ['a', 'b', 'c'] }),
  (key) => ({ space: x.record({ n: x.range(0, 3), on: x.boolean }), path: `${key}.n`, values: [0, 1, 2, 3] }),
  (key) => ({ space: x.record({}, { on: x.boolean }), path: `${key}.on`, values: [x.absent, false, true] }),
  (key) => ({
    space: x.union(x.record({ tag: x.literal('off') }), x.record({ tag: x.literal('on'), loud: x.boolean })),
    path: `${key}.loud`,
    values: [false, true],
  }),
]

const valueAt = (value, path) => path.split('.').reduce((part, key) => (key in part ? part[key] : x.absent), value)

/** `cause` is a rule, and `holds` the property that fails where it matches. */
export function planted(seed, width, conditions) {
  const { pick, shuffled } = dice(seed)
  const fields = upTo(width).map((i) => ({ key: `f${i}`, ...pick(kinds)(`f${i}`) }))
  const cause = Object.fromEntries(
    shuffled(fields)
      .slice(0, conditions)
      .map(({ path, values }) => [path, [pick(values)]]),
  )
  return {
    space: x.record(Object.fromEntries(fields.map(({ key, space }) => [key, space]))),
    cause,
    holds: (value) => !Object.entries(cause).every(([path, [wanted]]) => valueAt(value, path) === wanted),
  }
}
