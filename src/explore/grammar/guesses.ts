// A grammar says what the code looks at, and not what it accepts. These are the guesses at that.

import { memoize } from '../../core/memo.js'
import type { Capturing } from '../../derive/leaves/patterns.js'
import { seemsToMatch } from '../../derive/leaves/slow-patterns.js'
import type { Cut, Grammar } from '../../derive/options/grammar.js'
import { PAIRS } from './pairs.js'
import { weightOf } from './weights.js'

/** A larger constant is taken for no count of parts. */
const MOST_PARTS = 20

export const isNumeric = ({ numbers, radix }: Grammar): boolean => numbers.size > 0 || radix !== undefined

export const isOnlyWords = (grammar: Grammar): boolean =>
  !isNumeric(grammar) &&
  grammar.cuts.length + grammar.scan.length === 0 &&
  grammar.spans.every((span) => isOnlyWords(span.grammar))

/** The likely numbers of pieces, from the least: those that the count is compared with, and as many as are read. */
export const countsOf = memoize(({ parts, each, counts }: Cut): number[] => {
  const positions = [...parts.keys()].filter((key) => typeof key === 'number')
  const read = Math.max(0, ...positions.map((position) => position + 1)) - Math.min(0, ...positions)
  const compared = [...counts].filter((count) => count > 0)
  const ofLoop = weightOf(each) > 0 && compared.length === 0 ? [2, 3] : []
  return [...compared, ...ofLoop, Math.max(read, 2)].map((count) => Math.min(count, MOST_PARTS)).sort((a, b) => a - b)
})

/** A separator is often optional, unless the code expects several. */
export const mayBeWhole = (cut: Cut): boolean => countsOf(cut)[0] <= 2

/** The code reads only what comes before a closing bracket, so that is likely to be the end. */
export const isClosedBy = ({ by, parts, each }: Cut): boolean =>
  PAIRS.some(([, closer]) => closer === by) && parts.size === 1 && parts.has(0) && weightOf(each) === 0

export function grammarOfGroup({ parts, each }: Cut, group: Capturing, position: number): Grammar | undefined {
  const named = 'name' in group && group.name ? parts.get(group.name) : undefined
  return named ?? parts.get(position) ?? (position > 0 && weightOf(each) > 0 ? each : undefined)
}

export const patternOf = ({ kind, by }: Cut): RegExp | undefined =>
  kind === 'match' && typeof by !== 'string' ? by : undefined

export const isOpenAtStart = ({ source }: RegExp): boolean => !source.startsWith('^')
export const isOpenAtEnd = ({ source }: RegExp): boolean => !source.endsWith('$')

/** The patterns that a text is tested with from its start. */
export const startsOf = ({ cuts }: Grammar): RegExp[] =>
  cuts.flatMap((cut) => patternOf(cut) ?? []).filter((pattern) => !isOpenAtStart(pattern))

/** Where the code tests the whole of a text against patterns, it most likely wants one of them to match. */
export function suits(grammar: Grammar, text: string): boolean {
  const patterns = startsOf(grammar).filter((pattern) => !isOpenAtEnd(pattern))
  return patterns.length === 0 || grammar.words.has(text) || patterns.some((pattern) => seemsToMatch(pattern, text))
}
