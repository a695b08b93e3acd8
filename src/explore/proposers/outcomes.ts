// For a leaf whose many inputs end as a few values. Nearly every text ends as `false` in
// `z.string().transform((text) => text === 'true')`, so two such flags would hardly ever be on together.

import { memoize } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { isObject } from '../../core/values/plain-data.js'
import type { Declared } from '../../derive/shapes/shape.js'
import type { LeafValues, Listing } from '../../rows/leaf-values.js'
import type { Accepted } from '../../rows/row.js'

/** What forms and settings write for a flag. */
const FLAG_WORDS = ['true', 'false', '1', '0', 'on', 'off', 'yes', 'no']

/** An outcome is rare if the commonest has over so many times as many inputs. */
const RARITY = 2

export const outcomesOf = memoize(({ domain, context }: LeafValues) => new Outcomes(domain.declared, context.random))

export const flagWords: Listing = (leaf) => (leaf.domain.declared.outcomeOf ? outcomesOf(leaf).words : [])

export function noteOutcome(leaf: LeafValues, accepted: Accepted): void {
  if (leaf.domain.declared.outcomeOf) outcomesOf(leaf).note(accepted)
}

class Outcomes {
  /** The words for a flag that have an outcome. If none has, the leaf is taken to end as too many values to balance. */
  readonly words: readonly string[]
  /** Whether an input is known for each value that the schema can give. */
  areAllFound = false
  private readonly inputsOf = new Map<unknown, Accepted[]>()
  private readonly noted = new Set<unknown>()

  constructor(
    private readonly declared: Declared,
    private readonly random: Random,
  ) {
    this.words = FLAG_WORDS.filter((word) => declared.outcomeOf?.(word))
  }

  note(accepted: Accepted): void {
    const { value } = accepted
    // A transform may change an object that it is given.
    if (this.words.length === 0 || isObject(value) || this.noted.has(value)) return
    this.noted.add(value)
    const outcome = this.declared.outcomeOf?.(value)
    if (!outcome) return
    const inputs = this.inputsOf.get(outcome.value) ?? []
    inputs.push(accepted)
    this.inputsOf.set(outcome.value, inputs)
    this.areAllFound = this.inputsOf.size >= outcome.among
  }

  /** An input with a rare outcome. */
  rare(): Accepted | undefined {
    const { inputsOf, random } = this
    if (inputsOf.size < 2) return undefined
    const [commonest, ...others] = [...inputsOf.values()].sort((a, b) => b.length - a.length)
    const rare = others.filter(({ length }) => length * RARITY < commonest.length)
    return rare.length > 0 ? random.pick(random.pick(rare)) : undefined
  }
}
