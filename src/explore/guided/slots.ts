// The parts of a row that can be changed, each with its value. A union, a rule and what they wrap are one slot.

import { absent } from '../../core/values/markers.js'
import { isPlainObject, setOwn } from '../../core/values/plain-data.js'
import { type Route, replacedIn } from '../../rows/edits.js'
import { type DrawnRow, valueOfRow } from '../../rows/row.js'
import { rowOfInput } from '../included.js'
import type { ExploreDrawer } from '../policy.js'

export interface RowSlot {
  readonly row: DrawnRow
  readonly route: Route
  /** Inside a leaf that takes any data: the keys that lead to it. */
  readonly keys: readonly string[]
  /** At a leaf it is the input, from which the schema may make something else. */
  readonly value: unknown
}

/** Of a larger row, only the outermost parts are changed. */
const MOST_SLOTS = 400

/** The row that a union, a rule or a recursion has come to. */
export function coreOf(row: DrawnRow): { core: DrawnRow; depth: number } {
  let [core, depth] = [row, 0]
  for (; !core.leaf && ['sum', 'restriction', 'recursion'].includes(core.place.role.kind); depth++) core = core.parts[0]
  return { core, depth }
}

export function slotsOf(root: DrawnRow): RowSlot[] {
  const slots: RowSlot[] = []
  const add = (row: DrawnRow, route: Route): void => {
    const { core } = coreOf(row)
    if (!row.place.hasOneValue)
      slots.push({ row, route, keys: [], value: core.leaf ? core.leaf.input : valueOfRow(core) })
  }
  add(root, [])
  for (const slot of slots) {
    if (slots.length > MOST_SLOTS) break
    const { core, depth } = coreOf(slot.row)
    const { route, keys, value } = slot
    if (!core.leaf) {
      const toCore = [...route, ...Array<number>(depth).fill(0)]
      for (const [position, part] of core.parts.slice(0, MOST_SLOTS).entries()) add(part, [...toCore, position])
    } else if (isPlainObject(value) || Array.isArray(value))
      for (const [key, part] of Object.entries(value).slice(0, MOST_SLOTS))
        slots.push({ ...slot, keys: [...keys, key], value: part })
  }
  return slots
}

/** `root` with another value in a slot, if the schema of that place takes it. */
export function withValue(
  root: DrawnRow,
  { row, route, keys }: RowSlot,
  value: unknown,
  drawer: ExploreDrawer,
): DrawnRow | undefined {
  const put = (data: unknown, depth: number): unknown => {
    if (depth === keys.length) return value
    const changed = Array.isArray(data) ? [...data] : { ...Object(data) }
    setOwn(changed, keys[depth], put(changed[keys[depth]], depth + 1))
    return changed
  }
  if (keys.length > 0 && value === absent) return undefined
  const part = rowOfInput(put(coreOf(row).core.leaf?.input, 0), row.place, drawer)
  return part && replacedIn(root, route, part)
}
