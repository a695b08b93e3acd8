import { isList } from '../spaces/list.js'
import { isProduct } from '../spaces/product.js'
import { isRange } from '../spaces/range.js'
import type { Space } from '../spaces/space.js'
import { hashValue } from '../values/equality.js'
import { absent } from '../values/markers.js'
import { isObject } from '../values/plain-data.js'
import { append } from '../values/value-map.js'
import { unrestricted } from './may-overlap.js'

/** How far down to look for a tag. */
const TAG_DEPTH = 3
const SHORT_RANGE = 16

/**
 * The earlier members of a union, filed by their tags and keys.
 * It finds those that a new member might overlap, so that a wide union is not compared pair by pair.
 */
export class EarlierMembers {
  private readonly members: Space[] = []
  /** Members by trait: `path` for having it, `path=hash` for a value there, `path*` for anything at or below it. */
  private readonly byTrait = new Map<string, number[]>()

  add(member: Space): void {
    const position = this.members.push(member) - 1
    describe(member, '', [], ({ offers }) => {
      for (const trait of offers) append(this.byTrait, trait, position)
    })
  }

  of(member: Space): Space[] {
    let fewest: number[][] | undefined
    let fewestCount = this.members.length
    describe(member, '', [], ({ needsOneOf }) => {
      const lists = needsOneOf?.map((trait) => this.byTrait.get(trait) ?? [])
      const count = lists?.reduce((total, list) => total + list.length, 0) ?? fewestCount
      if (count < fewestCount) [fewest, fewestCount] = [lists, count]
    })
    if (!fewest) return this.members
    return [...new Set(fewest.flat())].sort((a, b) => a - b).map((position) => this.members[position])
  }
}

interface Traits {
  readonly offers: readonly string[]
  /** Another member must offer one of these to share a value with this one. */
  readonly needsOneOf?: readonly string[]
}

function fewValuesOf(space: Space): readonly unknown[] | undefined {
  if (isList(space)) return space.values
  return isRange(space) && space.count() <= SHORT_RANGE ? space.toArray() : undefined
}

function describe(restricted: Space, path: string, above: readonly string[], report: (traits: Traits) => void): void {
  const space = unrestricted(restricted)
  const wildcards = [...above, `${path}*`]
  const listed = fewValuesOf(space)
  if (listed && !listed.some(isObject)) {
    const values = listed.map((value) => `${path}=${hashValue(value)}`)
    // A member that lacks the key has no trait to match an absent value with.
    const needsOneOf = listed.includes(absent) ? undefined : [...values, ...wildcards]
    report({ offers: values, needsOneOf })
  } else if (isProduct(space) && ['record', 'tuple'].includes(space.layout.kind) && above.length < TAG_DEPTH) {
    report({ offers: [path], needsOneOf: [path, ...wildcards] })
    for (const [step, part] of space.fields()) describe(part, path + step, wildcards, report)
  } else {
    report({ offers: [`${path}*`] })
  }
}
