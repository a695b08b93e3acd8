import { unchanged } from '../core/spaces/mapped.js'
import { absent } from '../core/values/markers.js'
import type { Mistake } from '../derive/invalid/mistakes.js'
import { MistakeFinder } from '../derive/invalid/mistakes.js'
import type { Test } from '../derive/leaves/leaves.js'
import { ON_DEMAND } from '../derive/options/options.js'
import type { ReadSchema } from '../derive/readers/json-schema/read-schema.js'
import { nodeOf } from '../derive/shapes/nodes.js'
import type { Node } from '../derive/shapes/shape.js'
import { isValidBy } from './document.js'
import { readingsOf } from './styles.js'

/** One parameter of an operation, or its body in one media type. */
export interface Slot {
  readonly schema: ReadSchema
  readonly examples: readonly unknown[]
  /** Whether its values travel as text, in which the number 1 and the string "1" are the same. */
  readonly isText: boolean
  readonly delimiter?: string
  /** The nearest to a value that can be sent, without what its place has no way to write. */
  trimmed(value: unknown): unknown
  /** Whether a value arrives as it was sent. */
  canSend(value: unknown): boolean
}

/** The valid values of a slot that arrive as they were sent. */
export function nodeOfSlot(slot: Slot): Node {
  const { schema, trimmed, canSend } = slot
  const name = schema.bundle.pointerOf(schema.bundle.root)
  const accepts: Test = (value) => canSend(value) && isValidBy(schema, value)
  const base = nodeOf(() => ({
    name,
    accepts,
    kind: 'refinement',
    base: schema.structure,
    test: (value) => accepts(trimmed(value)),
    isImplied: true,
  }))
  if (!slot.isText) return base
  const convert = (value: unknown): [unknown] | [] => (value === absent ? [] : [trimmed(value)])
  return nodeOf(() => ({ name, accepts, kind: 'conversion', base, convert, invert: unchanged }))
}

/** The ways in which the value of a slot can be wrong in one place, as it arrives. */
export function mistakesOfSlot(slot: Slot): Mistake[] {
  const { schema, isText, delimiter } = slot
  const root = nodeOf(() => ({
    kind: 'alias',
    base: schema.structure,
    name: '#',
    accepts: (value) => isValidBy(schema, value),
  }))
  const mistakes = new MistakeFinder(root, { mode: ON_DEMAND }, slot.canSend).find()
  const isRightOnArrival = ({ found, embed }: Mistake): boolean => {
    const readings = found === absent ? [] : readingsOf(found, delimiter)
    return readings.some((reading) => isValidBy(schema, embed(reading)))
  }
  return isText ? mistakes.filter((mistake) => !isRightOnArrival(mistake)) : mistakes
}
