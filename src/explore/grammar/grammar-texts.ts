// Which grammars are for one field, and how many of its texts they get.

import { memoize, once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import type { Constants } from '../../derive/options/constants.js'
import type { Grammar, InputGrammar } from '../../derive/options/grammar.js'
import { Deck } from '../../rows/deck.js'
import type { TextMaker } from '../proposers/texts.js'
import { Style } from './style.js'
import { pickBy, totalOf, weightOf, weightOfCut, weightOfScan, weightOfSpans } from './weights.js'
import { GrammarWriter } from './writer.js'

/** How much likelier a grammar is to be for a field if it has such a name, and how much less if it is only a helper's. */
const ODDS = { named: 10, inner: 0.1 }

/** A shorter name is part of too many others. */
const SHORTEST_TELLING = 3

/** The share of a field's texts that a very large grammar gets, and the weight of one that gets half of that. */
const MOST_SHARE = 0.7
const MIDDLING_WEIGHT = 15

/** Each word of the code needs a row too. Past so many, the share goes down, as far as this part of it. */
const MANY_WORDS = 100
const LEAST_ROOM = 0.25

interface Weighed {
  readonly grammar: Grammar
  readonly odds: number
}

export class GrammarTexts {
  /** Only a leaf that takes texts asks for these. */
  private readonly candidates = once(() => candidatesFor(this.name, this.constants.grammars))
  private readonly share = once(() => shareOf(this.candidates(), this.constants.strings.length))
  private readonly deckOf = memoize(({ words, numbers }: Grammar) => {
    const near = [...numbers].flatMap((number) => [number, number + 1, number - 1])
    return new Deck(this.random.shuffled([...words, ...near]), this.random)
  })

  constructor(
    private readonly name: string,
    private readonly constants: Constants,
    private readonly random: Random,
    private readonly texts: TextMaker,
  ) {}

  /** A text in a share of the calls, which is the larger the more code reads it. */
  maybeWrite(hasTarget: boolean): string | undefined {
    const { random } = this
    if (this.share() === 0 || !random.chance(this.share())) return undefined
    const writer = new GrammarWriter(new Style(random, this.texts, this.deckOf), random)
    return writer.write(pickBy(this.candidates(), ({ odds }) => odds, random)?.grammar, hasTarget)
  }
}

/** A text that is only tried against many small patterns is served well enough by a match of each. */
const heaviestWayOf = (grammar: Grammar): number =>
  Math.max(weightOfSpans(grammar), weightOfScan(grammar), ...grammar.cuts.map(weightOfCut))

const takenApart = memoize((inputs: readonly InputGrammar[]) =>
  inputs.filter(({ grammar }) => heaviestWayOf(grammar) > 0),
)

/** A field may go by another name in the code. But one that the code has by name, and leaves whole, gets no grammar. */
function candidatesFor(name: string, inputs: readonly InputGrammar[]): Weighed[] {
  const isKnown = inputs.some((input) => input.name === name && input.isOuter)
  const isAlike = (other: string): boolean =>
    other === name ||
    (Math.min(name.length, other.length) >= SHORTEST_TELLING && (name.includes(other) || other.includes(name)))
  const oddsOf = (input: InputGrammar): number =>
    (isAlike(input.name) ? ODDS.named : 1) * (input.isOuter ? 1 : ODDS.inner)
  return takenApart(inputs)
    .filter((input) => !isKnown || input.name === name)
    .map((input) => ({ grammar: input.grammar, odds: oddsOf(input) * weightOf(input.grammar) }))
}

function shareOf(candidates: readonly Weighed[], words: number): number {
  if (candidates.length === 0) return 0
  const weight =
    totalOf(candidates, ({ grammar, odds }) => odds * heaviestWayOf(grammar)) / totalOf(candidates, ({ odds }) => odds)
  const room = Math.min(Math.max(MANY_WORDS / words, LEAST_ROOM), 1)
  return (room * MOST_SHARE * weight) / (weight + MIDDLING_WEIGHT)
}
