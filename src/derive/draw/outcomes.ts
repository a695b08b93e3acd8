// For a leaf whose many inputs end as a few values. Nearly every input of `z.coerce.boolean()` ends as `true`, so
// five such flags would hardly ever be all false.

import type { Random } from '../../core/numbers/random.js'
import type { Outcome } from '../shapes/shape.js'
import type { Accepted } from './row.js'

/** The draws for the outcomes other than the commonest. It is over half, as the usual inputs beside this leaf may all end as that one. */
const SHARE_OF_RARER = 2 / 3

export class Outcomes {
  /** Whether an input is known for each value that the schema can give. */
  areAllFound = false
  private readonly inputsOf = new Map<unknown, Accepted[]>()
  private readonly noted = new Set<unknown>()

  constructor(private readonly random: Random) {}

  note({ value, among }: Outcome, accepted: Accepted): void {
    if (this.noted.has(accepted.input)) return
    this.noted.add(accepted.input)
    const inputs = this.inputsOf.get(value) ?? []
    inputs.push(accepted)
    this.inputsOf.set(value, inputs)
    this.areAllFound = this.inputsOf.size >= among
  }

  /** In a share of the calls, an input that ends otherwise than most do. */
  maybeRarer(): Accepted | undefined {
    const { inputsOf, random } = this
    if (inputsOf.size < 2 || !random.chance(SHARE_OF_RARER)) return undefined
    const [, ...rarer] = [...inputsOf.values()].sort((a, b) => b.length - a.length)
    return random.pick(random.pick(rarer))
  }
}
