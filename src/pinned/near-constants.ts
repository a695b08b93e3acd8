import type { ConstantSet, Constants } from '../derive/options/constants.js'
import type { Domain } from '../derive/results/on-demand.js'
import { inTurns } from '../rows/deck.js'
import { aroundDate, dateIn, datesAmong, textsOfDate } from './dates.js'
import { matchesOf } from './matches.js'
import { aroundNumber, ofSorts } from './numbers.js'
import { inPatterns, ofLengthsNear, spliced } from './strings.js'

const takes = (domain: Domain, input: unknown): boolean => domain.candidatesFrom(input).length > 0

/** The inputs that the constants stand for at a leaf: each with its neighbours. `example` is a valid string, if there is one. */
export function* nearConstants(domain: Domain, constants: ConstantSet, example: string | undefined): Iterable<unknown> {
  const { sorts, declared } = domain
  const fits = (input: unknown): boolean => takes(domain, input)
  const dates = datesAmong(constants).flatMap(aroundDate)
  const fitted = (text: string): string[] =>
    fits(text) || example === undefined ? [text] : [...spliced(example, text)].filter(fits).slice(0, 1)
  function* strings(): Iterable<string> {
    yield* inPatterns(constants.strings, constants.patterns)
    for (const text of [...constants.strings, ...constants.patterns.flatMap(matchesOf)]) yield* fitted(text)
    if (dateIn(example ?? '')) yield* dates.flatMap(textsOfDate)
  }
  yield* inTurns<unknown>([
    ofSorts(
      constants.numbers.flatMap((number) => aroundNumber(number, declared)),
      sorts,
    ),
    sorts.includes('string') ? strings() : [],
    sorts.includes('Date') ? dates : [],
  ])
}

/** What the option `constants` adds to the `edges` of a leaf. One that the code compares with some constants gets only those. */
export function edgesOfConstants(
  domain: Domain,
  constants: Constants,
  name: string,
  edges: readonly unknown[],
): unknown[] {
  const example = edges.find((edge): edge is string => typeof edge === 'string' && edge !== '')
  const own = constants.isNamed(name) ? constants.about(name, 'value') : constants
  const lengths = example === undefined ? [] : ofLengthsNear(constants.about(name, 'length').numbers, example)
  return [...nearConstants(domain, own, example), ...lengths].filter((input) => takes(domain, input))
}
