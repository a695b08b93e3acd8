// The schema of a record or a Map does not name its keys, but the code does. So `headers.vary === '*'` makes `vary` a
// key that often turns up in `headers`, and its value is drawn as that of a field called `vary` would be.

import { ANY_NAME, nameAt, plainName } from '../../derive/options/constants.js'
import { LeafValues, type Proposers } from '../../rows/leaf-values.js'
import { type Place, perPlace } from '../../rows/place.js'
import type { DrawContext } from '../../rows/policy.js'
import type { DrawnRow } from '../../rows/row.js'
import type { RowWeights } from '../weights.js'
import { latest } from './related.js'
import { someKeys } from './sought.js'

const KEY_STEP = '[key]'

/** The most comparisons whose keys are offered to a record that the code does not name. */
const MOST_READS = 200

/** The least share of its own keys that a record gets. */
const LEAST_SHARE = 0.5

export class ReadKeys {
  /** The key of each entry that is being drawn, by the path of its value. */
  private readonly entries = new Map<string, string>()
  private readonly valuesByKey = perPlace((_: Place) => new Map<string, LeafValues>())
  private readonly keysAt = perPlace((list: Place) => {
    const { constants } = this.context
    const allowed = (keys: readonly string[]): string[] =>
      [...new Set(keys)].filter((key) => this.takesKey(list.children[0], key))
    // The record may go by another name in the code.
    const compared = constants.reads.slice(0, MOST_READS).flatMap(({ keys }) => keys.slice(-1))
    return {
      own: allowed(constants.keysReadFrom(nameAt(list.steps))),
      any: allowed([...constants.keysReadFrom(ANY_NAME), ...compared]),
    }
  })

  constructor(
    private readonly context: DrawContext,
    private readonly proposers: Proposers,
    private readonly weights: RowWeights,
    private readonly usualValuesAt: (place: Place) => LeafValues | undefined,
  ) {}

  /** The keys for the first entries of a list that would have `length` of them. There may be more keys than that. */
  choose(list: Place, length: number): readonly string[] {
    const { random, row } = this.context
    const { optional } = row.chances
    const { own, any } = this.keysAt(list)
    const shared = optional > 0 && random.chance(this.weights.sharedKeys) ? this.keysOfEarlierRecord(list) : []
    if (shared.length > 0) return shared
    if (own.length > 0 && optional > 0 && random.chance(this.weights.ownKeys))
      return someKeys(own, Math.max(optional, LEAST_SHARE), random)
    return any.length > 0 && random.chance(this.weights.anyKeys) ? random.shuffled(any).slice(0, length) : []
  }

  /** Says which key the next entry at a place is to have, if any. */
  expect({ steps }: Place, key: string | undefined): void {
    if (key === undefined) this.entries.delete(steps)
    else this.entries.set(steps, key)
  }

  /** For the place of a key: the one that is expected. */
  keyAt({ steps }: Place): string | undefined {
    const isKey = this.entries.size > 0 && steps.endsWith(KEY_STEP)
    return isKey ? this.entries.get(steps.slice(0, -KEY_STEP.length)) : undefined
  }

  /** For the leaf under an expected key: the values of a field of that name. */
  valuesAt(place: Place): LeafValues | undefined {
    const key = this.entries.size > 0 ? this.entries.get(place.steps) : undefined
    if (key === undefined || place.role.kind !== 'leaf') return undefined
    const byKey = this.valuesByKey(place)
    if (!byKey.has(key))
      byKey.set(key, new LeafValues(place.role.space.domain, plainName(key), this.context, this.proposers))
    return byKey.get(key)
  }

  /** Code often looks the keys of one record up in another. */
  private keysOfEarlierRecord(list: Place): string[] {
    const { random, row } = this.context
    const earlier = random.pick(
      latest(row.containers).filter((other) => other.place !== list && keysIn(other).length > 0),
    )
    return earlier ? keysIn(earlier).filter((key) => this.takesKey(list.children[0], key)) : []
  }

  private takesKey(entry: Place, key: string): boolean {
    const [place] = entry.role.kind === 'product' ? entry.children : []
    return place?.steps === entry.steps + KEY_STEP && this.takes(place, key)
  }

  private takes(place: Place, key: string): boolean {
    const { role, children } = place
    if (role.kind === 'restriction') return this.takes(children[0], key) && Boolean(role.space.keep(key))
    if (role.kind === 'sum') return children.some((member) => this.takes(member, key))
    return this.usualValuesAt(place)?.offer(key) !== undefined
  }
}

/** The keys of a record or a Map, where they are texts. */
function keysIn({ place, parts }: DrawnRow): string[] {
  const keys =
    place.role.kind === 'array' ? parts.filter(({ parts: [key] }) => key?.place.steps.endsWith(KEY_STEP)) : []
  return keys.map(({ parts: [key] }) => key.ready).filter((key) => typeof key === 'string')
}
