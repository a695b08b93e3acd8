// Keeps the engine from the texts that a pattern would take years to refuse.

import { type AST, visitRegExpAST } from '@eslint-community/regexpp'
import { memoize } from '../../core/memo.js'
import { hasMoreSteps, mayMatch } from './may-match.js'
import { testsIn, treeOf } from './patterns.js'

/** Any pattern is done with a text of this length in good time. */
const ALWAYS_QUICK = 14

/** Some tenths of a second. */
const MOST_STEPS = 100_000_000

/** Whether it has a choice inside a repeat, which is what lets the time double with each letter. */
export const mayBeSlow = memoize((pattern: RegExp): boolean => {
  const tree = treeOf(pattern)
  const isOpenRepeat = (repeat: AST.Quantifier): boolean => repeat.max > 1 && !isSeparated(repeat, pattern)
  let [repeats, hasChoice] = [0, false]
  if (tree)
    visitRegExpAST(tree, {
      onAlternativeEnter({ parent }) {
        hasChoice ||= repeats > 0 && parent.alternatives.length > 1
      },
      onQuantifierEnter(repeat) {
        hasChoice ||= repeats > 0 && repeat.min < repeat.max
        if (isOpenRepeat(repeat)) repeats++
      },
      onQuantifierLeave(repeat) {
        if (isOpenRepeat(repeat)) repeats--
      },
    })
  return hasChoice
})

/** As in the usual `(-[a-z]+)*`: a mark, and a run of one class that lacks it. A text can be cut into those in only one way. */
function isSeparated({ element }: AST.Quantifier, pattern: RegExp): boolean {
  const [{ elements = [] } = {}, other] = 'alternatives' in element ? element.alternatives : []
  const mark = elements.find((each) => each.type === 'Character')
  const run = elements.find((each) => each.type === 'Quantifier')?.element
  if (other || elements.length !== 2 || !mark || (run?.type !== 'CharacterClass' && run?.type !== 'CharacterSet'))
    return false
  return !testsIn(pattern)(run).test(String.fromCodePoint(mark.value))
}

/** True only if the pattern does not match the text, and it is safer not to ask the engine. */
export const isRefusedUnasked = (pattern: RegExp, text: string): boolean =>
  text.length > ALWAYS_QUICK && mayBeSlow(pattern) && !mayMatch(pattern, text)

/** For a text that the pattern does not match: whether the engine would in fact take long to refuse it. */
export const isSlowToRefuse = (pattern: RegExp, text: string): boolean => hasMoreSteps(pattern, text, MOST_STEPS)

/** Never slow, and wrong only where a long text fails a lookaround or a backreference. */
export const seemsToMatch = (pattern: RegExp, text: string): boolean =>
  text.length > ALWAYS_QUICK ? mayMatch(pattern, text) : text.search(pattern) >= 0

/** Gives the answers of a pattern. Ajv tells such tests apart by their text. */
export const quickTestOf = (pattern: RegExp): { test(text: string): boolean; toString(): string } => ({
  test: (text) => !isRefusedUnasked(pattern, text) && pattern.test(text),
  toString: () => String(pattern),
})
