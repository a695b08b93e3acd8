// The spaces of a derivation that works out each part only when a row reaches it. They can be drawn from, not counted.

import type { Bounds } from '../../core/errors/arguments.js'
import { once } from '../../core/memo.js'
import type { Layout } from '../../core/spaces/layout.js'
import { TUPLE } from '../../core/spaces/layout.js'
import { Mapped } from '../../core/spaces/mapped.js'
import { OpenArrays, OpenEnded } from '../../core/spaces/open-ended.js'
import type { Field } from '../../core/spaces/product.js'
import { product, recordOf } from '../../core/spaces/product.js'
import type { Space } from '../../core/spaces/space.js'
import type { Sort } from '../../core/values/plain-data.js'
import { isMap, isPlainObject, isSet } from '../../core/values/plain-data.js'
import { contentsIn } from '../../core/values/substitute.js'
import type { Candidate, Declared, Shape } from '../shapes/shape.js'
import type { Derived } from './derived.js'

/** What is known of a part before it is derived. */
export interface Preview {
  /** For a member of a union: which one it is. */
  readonly member?: Shape
  /** For an occurrence of a recursive type: the type, whose depth `maxDepth` caps. */
  readonly family?: Shape
}

/** A part that has not been derived yet. */
export class Pending extends OpenEnded {
  override isOnDemand = true
  readonly derived: () => Derived

  constructor(
    derive: () => Derived,
    readonly preview: Preview = {},
  ) {
    super()
    this.derived = once(derive)
  }

  /** The same part, with its values changed once they are derived. */
  changed(change: (space: Space) => Space): Pending {
    return new Pending(() => ({ ...this.derived(), space: change(this.derived().space) }), this.preview)
  }
}

/** What a leaf has to say for values to be made up for it. */
export interface Domain {
  readonly sorts: readonly Sort[]
  readonly declared: Declared
  candidatesFrom(input: unknown): readonly Candidate[]
  edges(): { readonly inside: readonly unknown[] }
  finiteValues(): Space | undefined
}

/** A leaf with too many values to go through. */
export class OpenLeaf extends OpenEnded {
  override isOnDemand = true
  constructor(readonly domain: Domain) {
    super()
  }
}

const ENTRY: Layout = { ...TUPLE, step: (position) => (position === 0 ? '[key]' : '') }

/** Lists of `[key, value]`. */
export const openEntries = (key: Space, value: Space, lengths: Bounds): Space =>
  new OpenArrays([], product(ENTRY, [key, value]), lengths, (entry) => contentsIn(entry)[0])

/** Sets of `keys`, or with `values` Maps. */
export function openCollections(keys: Space, values: Space | undefined, lengths: Bounds): Space {
  const entriesOf = (list: unknown): [unknown, unknown][] => Object(list)
  if (values)
    return new Mapped(
      openEntries(keys, values, lengths),
      (list) => new Map(entriesOf(list)),
      (map) => isMap(map) && [...map],
      'Map',
    )
  const members = new OpenArrays([], keys, lengths, (key) => (key === 0 ? 0 : key))
  return new Mapped(
    members,
    (list) => new Set(contentsIn(list)),
    (set) => isSet(set) && [...set],
    'Set',
  )
}

/** Objects with the declared fields, and with the entries of each list besides. */
export function openRecords(declared: readonly Field[], lists: readonly Space[]): Space {
  const keys = new Set(declared.map(({ key }) => key))
  const layout: Layout = {
    kind: 'merge',
    sort: 'object',
    step: () => '',
    build: ([fields, ...further]) =>
      Object.fromEntries([...Object.entries(Object(fields)), ...further.flatMap((list) => Object(list))]),
    split(value) {
      if (!isPlainObject(value)) return undefined
      const entries = Object.entries(value)
      const further = entries.filter(([key]) => !keys.has(key))
      return [
        Object.fromEntries(entries.filter(([key]) => keys.has(key))),
        ...lists.map((_, i) => (i === 0 ? further : [])),
      ]
    },
  }
  return product(layout, [recordOf(declared), ...lists])
}
