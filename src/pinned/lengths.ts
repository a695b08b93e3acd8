import type { Bounds } from '../core/errors/arguments.js'
import type { ConstantSet } from '../derive/options/constants.js'
import { Deck, inTurns } from '../rows/deck.js'
import type { DrawContext } from '../rows/policy.js'

/** Past this, an array is long only if its schema demands it. */
const MAX_ELEMENTS = 300
const USUAL_LENGTHS = [0, 1, 1, 1, 2, 2, 3]
const LENGTH_LADDER = [0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 11, 16, 17, 21, 33, 65, 101]

/** The lengths of the arrays at one place. */
export class ArrayLengths {
  private readonly deck: Deck<number>

  constructor(
    private readonly bounds: Bounds,
    name: string,
    private readonly context: DrawContext,
  ) {
    const { min, max } = bounds
    const { constants, random } = context
    const around = ({ numbers }: ConstantSet): number[] =>
      numbers.map(Number).flatMap((length) => [length + 1, length, length - 1])
    const lengths = [
      min,
      ...around(constants.about(name, 'length')),
      max,
      ...inTurns([LENGTH_LADDER.map((more) => min + more), around(constants)]),
      max - 1,
    ]
    const allowed = lengths.filter(
      (length) =>
        Number.isInteger(length) &&
        length >= min &&
        length <=
          (length === max ? Math.max(context.longestList, min + MAX_ELEMENTS) : Math.min(max, min + MAX_ELEMENTS)),
    )
    this.deck = new Deck(new Set(allowed), random)
  }

  get isFresh(): boolean {
    return this.deck.isFresh
  }

  ordinary(): number {
    return Math.min(Math.max(this.context.random.pick(USUAL_LENGTHS), this.bounds.min), this.bounds.max)
  }

  /** Each length once. After that, long ones come seldom, as they cost so much more. */
  notable(): number {
    const { deck, bounds } = this
    const again = (): number =>
      Math.min(deck.deal() ?? bounds.min, bounds.min + 2 ** (2 + this.context.random.below(4)))
    return deck.dealFresh() ?? again()
  }
}
