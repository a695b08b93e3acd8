import { Random } from '../core/numbers/random.js'
import { type Constants, NO_CONSTANTS } from '../derive/options/constants.js'
import type { Settings } from '../derive/options/options.js'

/** What all the draws of one call have in common. */
export interface Supplies {
  readonly constants: Constants
  readonly samples: readonly unknown[]
  readonly random: Random
  /** The most elements in an array. */
  readonly maxLength: number
  /** The values become boundary values, which users store. So whatever is new in drawing is left out. */
  readonly isStored: boolean
}

export function suppliesOf(settings: Settings, seed: number | bigint, isStored: boolean): Supplies {
  const { constants = NO_CONSTANTS, samples = [], maxLength = Number.POSITIVE_INFINITY } = settings
  return {
    constants: isStored ? constants : constants.widened(),
    samples,
    random: new Random(seed),
    maxLength,
    isStored,
  }
}
