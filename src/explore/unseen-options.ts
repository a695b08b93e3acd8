// A rule on a whole object may refuse nearly every row with one value of an enum, and let all the others through.

import { once } from '../core/memo.js'
import { isList } from '../core/spaces/list.js'
import { brief, show } from '../core/values/show.js'
import { nameAt } from '../derive/options/constants.js'
import type { Gap } from '../derive/results/derived.js'
import type { Place, Places } from '../rows/place.js'
import { perPlace } from '../rows/place.js'
import { DrawnRow, rowsIn, valueOfRow } from '../rows/row.js'
import type { ExploreDrawer } from './policy.js'

/** How often a row is drawn around one option, and for how many options at a time. */
const DRAWS = 12
const MOST_SOUGHT = 20
/** A longer list is a range of numbers or a table of codes, of which nobody expects every one. */
const MOST_OPTIONS = 256n

/** The values of enums and booleans that no row has. */
export class UnseenOptions {
  private readonly seen = perPlace((_: Place) => new Set<bigint>())
  private readonly soughtInVain = new Set<string>()

  constructor(
    private readonly places: Places,
    private readonly drawer: ExploreDrawer,
  ) {}

  note({ place, index, parts }: DrawnRow): void {
    if (index !== undefined) this.seen(place).add(index)
    for (const part of parts) this.note(part)
  }

  /** Draws rows around each option that has had its turn in vain. `add` says whether it kept one. */
  seek(add: (row: DrawnRow) => boolean): void {
    const { drawer } = this
    const refused = [...this.unseen()].filter(
      ([key, { place }]) => !drawer.policy.isFresh(place) && !this.soughtInVain.has(key),
    )
    for (const [key, option] of refused.slice(0, MOST_SOUGHT)) {
      drawer.policy.wish = option
      let isFound = this.seen(option.place).has(option.index ?? 0n)
      for (let draws = 0; !isFound && draws < DRAWS; draws++) {
        const row = drawer.draw(this.places.root, [option.place])
        isFound = row !== undefined && rowsIn(row).includes(option) && add(row)
      }
      if (!isFound) this.soughtInVain.add(key)
    }
    drawer.policy.wish = undefined
  }

  /** Those that were sought in vain, and those that the rows had no room for. */
  leftOut(): { gaps: Gap[]; unreached: Gap[] } {
    const left: { gaps: Gap[]; unreached: Gap[] } = { gaps: [], unreached: [] }
    // A key that stands at a thousand paths need not have each value at each.
    const nameOf = (option: DrawnRow): string => `${nameAt(option.place.steps)}\n${show(valueOfRow(option))}`
    const seenByName = once(
      () =>
        new Set(
          this.places.all
            .filter((place) => place.isReached && isEnum(place))
            .flatMap((place) => Array.from(this.seen(place), (index) => nameOf(DrawnRow.ofIndex(place, index)))),
        ),
    )
    for (const [key, option] of this.unseen())
      if (this.soughtInVain.has(key) || !seenByName().has(nameOf(option)))
        left[this.soughtInVain.has(key) ? 'gaps' : 'unreached'].push({
          steps: option.place.steps,
          what: `the value ${brief(valueOfRow(option))}`,
        })
    return left
  }

  /** By path and value, as several members of a union may have the same key. */
  private unseen(): Map<string, DrawnRow> {
    const lists = this.places.all.filter((place) => place.isReached && isEnum(place))
    const paths = new Set(
      lists.filter((place) => this.seen(place).size < place.role.space.count()).map(({ steps }) => steps),
    )
    const options = lists
      .filter(({ steps }) => paths.has(steps))
      .flatMap((place) =>
        Array.from({ length: Number(place.role.space.count()) }, (_, index) => DrawnRow.ofIndex(place, BigInt(index))),
      )
    const keyOf = (option: DrawnRow): string => `${option.place.steps}\n${show(valueOfRow(option))}`
    const unseen = new Map(options.map((option) => [keyOf(option), option]))
    for (const option of options) if (this.seen(option.place).has(option.index ?? 0n)) unseen.delete(keyOf(option))
    return unseen
  }
}

/** A list that the schema names, as against the values that were chosen for a leaf. */
const isEnum = ({ role: { kind, space } }: Place): boolean =>
  kind === 'index' && isList(space) && space.caveats.length === 0 && space.count() <= MOST_OPTIONS
