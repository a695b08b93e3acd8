// JSON data for a leaf that takes anything. Its schema names no keys, so they come from the code: for a leaf `options`,
// `options.retry.limit > 3` gives { retry: { limit: 3 } }, and the same with 4 and 2.

import { memoize, once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import type { Constant, Constants } from '../../derive/options/constants.js'
import { plainName } from '../../derive/options/constants.js'
import { aroundNumber, inventNumber } from '../../pinned/numbers.js'
import { pieceOf } from '../../pinned/strings.js'
import type { Drawing, LeafValues, Listing } from '../../rows/leaf-values.js'
import { someKeys, soughtUnder } from './sought.js'

type Container = 'array' | 'object'
type Entry = readonly [key: string, value: unknown]

const SIZES = [0, 1, 1, 2, 2, 3, 5, 11]
const SHARES_OF_KEYS = [0.5, 0.9]
const MOST_LEVELS = 4
const MOST_KEYS_READ = 12

const CHANCES = {
  asRead: 0.6,
  entryAsRead: 0.5,
  ownerOfKeys: 0.7,
  soughtValue: 0.8,
  container: 0.25,
  nullOrBoolean: 0.2,
  number: 0.5,
}

export const dataMakerOf = memoize(
  ({ name, context: { constants, maxLength, random } }: LeafValues) =>
    new DataMaker(name, constants, maxLength, random),
)

/** An object for each comparison that the code makes below this very leaf, also as JSON. */
export const dataAsRead: Listing = (leaf) =>
  leaf.withoutSlow(
    dataMakerOf(leaf)
      .asRead()
      .flatMap((data) => [data, JSON.stringify(data)]),
  )

export const dataWithKeysRead: Drawing = (leaf) =>
  leaf.domain.sorts.includes('object') ? dataMakerOf(leaf).withKeysRead() : undefined

export const anyData: Drawing = (leaf, sort) => dataMakerOf(leaf).invent(sort === 'array' ? sort : 'object')

export class DataMaker {
  constructor(
    private readonly name: string,
    private readonly constants: Constants,
    private readonly maxLength: number,
    private readonly random: Random,
  ) {}

  asRead(): object[] {
    return this.entriesRead((keys) => keys.findLastIndex((key) => plainName(key) === this.name) + 1 || keys.length).map(
      (entry) => Object.fromEntries([entry]),
    )
  }

  /** The leaf may go by another name in the code, so the last one or two keys of any comparison serve. */
  private readonly anyEntries = once(() =>
    [1, 2].flatMap((count) => this.entriesRead((keys) => Math.max(keys.length - count, 1))),
  )

  invent(sort: Container, level = 1): unknown {
    const { constants, random } = this
    const asRead =
      sort === 'object' && level === 1 ? (random.chance(CHANCES.asRead) ? this.withKeysRead() : undefined) : undefined
    if (asRead) return asRead
    const length = Math.min(Math.ceil(random.pick(SIZES) / level), this.maxLength)
    if (sort === 'array') return Array.from({ length }, () => this.partAt(level + 1))
    const entry = (): Entry =>
      (random.chance(CHANCES.entryAsRead) ? random.pick(this.anyEntries()) : undefined) ?? [
        pieceOf(constants, random),
        this.partAt(level + 1),
      ]
    return Object.fromEntries(Array.from({ length }, entry))
  }

  /** An object with several of the keys that the code reads, as conditions joined by `&&` need. */
  withKeysRead(): object | undefined {
    return this.constants.keysReadFrom(this.name).length > 0 ? this.withKeysOf(this.name, 1) : undefined
  }

  private withKeysOf(name: string, level: number): object {
    const { constants, random } = this
    const valueUnder = (key: string): unknown => {
      const isOwner = level < MOST_LEVELS && constants.keysReadFrom(plainName(key)).length > 0
      if (isOwner && random.chance(CHANCES.ownerOfKeys)) return this.withKeysOf(plainName(key), level + 1)
      return (
        (random.chance(CHANCES.soughtValue) ? soughtUnder(key, constants, random) : undefined) ?? this.partAt(level + 1)
      )
    }
    const keys = someKeys(constants.keysReadFrom(name), random.pick(SHARES_OF_KEYS), random)
    // Where every key has keys of its own, fewer are taken at each level.
    keys.length = Math.min(keys.length, Math.ceil(MOST_KEYS_READ / level ** 2), this.maxLength)
    return Object.fromEntries(keys.map((key) => [key, valueUnder(key)]))
  }

  private partAt(level: number): unknown {
    const { constants, random } = this
    if (level <= MOST_LEVELS && random.chance(CHANCES.container))
      return this.invent(random.pick(['array', 'object']), level)
    if (random.chance(CHANCES.nullOrBoolean)) return random.pick([null, true, false])
    const number = random.chance(CHANCES.number) ? inventNumber({}, constants.numbers, random) : Number.NaN
    return Number.isFinite(number) ? number : pieceOf(constants, random)
  }

  /** `startOf` says where the keys that lie within the leaf start. */
  private entriesRead(startOf: (keys: readonly string[]) => number): Entry[] {
    return this.constants.reads.flatMap(({ keys, constant }) => {
      const [key, ...inner] = keys.slice(startOf(keys))
      const values = valuesNear(constant)
      const nested = (value: unknown): unknown => inner.reduceRight((part, at) => ({ [at]: part }), value)
      return key === undefined ? [] : values.map((value): Entry => [key, nested(value)])
    })
  }
}

/** Those that JSON can hold. */
function valuesNear(constant: Constant): unknown[] {
  if (typeof constant === 'string') return [constant]
  return typeof constant === 'number' && Number.isFinite(constant) ? aroundNumber(constant, {}) : []
}
