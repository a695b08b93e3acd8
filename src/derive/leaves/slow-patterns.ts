// Keeps the engine from the texts that a pattern would take years to refuse.

import { visitRegExpAST } from '@eslint-community/regexpp'
import { memoize } from '../../core/memo.js'
import { hasMoreSteps, mayMatch } from './may-match.js'
import { treeOf } from './patterns.js'

/** Any pattern is done with a text of this length in good time. */
const ALWAYS_QUICK = 14

/** Some tenths of a second. */
const MOST_STEPS = 100_000_000

/** Whether it has a choice inside a repeat, which is what lets the time double with each letter. */
export const mayBeSlow = memoize((pattern: RegExp): boolean => {
  const tree = treeOf(pattern)
  let [repeats, hasChoice] = [0, false]
  if (tree)
    visitRegExpAST(tree, {
      onAlternativeEnter({ parent }) {
        hasChoice ||= repeats > 0 && parent.alternatives.length > 1
      },
      onQuantifierEnter({ min, max }) {
        hasChoice ||= repeats > 0 && min < max
        if (max > 1) repeats++
      },
      onQuantifierLeave({ max }) {
        if (max > 1) repeats--
      },
    })
  return hasChoice
})

/** True only if the pattern does not match the text, and it is safer not to ask the engine. */
export const isRefusedUnasked = (pattern: RegExp, text: string): boolean =>
  text.length > ALWAYS_QUICK && mayBeSlow(pattern) && !mayMatch(pattern, text)

/** Whether the engine would in fact take long to refuse the text. */
export const isSlowToRefuse = (pattern: RegExp, text: string): boolean =>
  isRefusedUnasked(pattern, text) && hasMoreSteps(pattern, text, MOST_STEPS)

/** Never slow, and wrong only where a long text fails a lookaround or a backreference. */
export const seemsToMatch = (pattern: RegExp, text: string): boolean =>
  text.length > ALWAYS_QUICK ? mayMatch(pattern, text) : text.search(pattern) >= 0

/** Gives the answers of a pattern. Ajv tells such tests apart by their text. */
export const quickTestOf = (pattern: RegExp): { test(text: string): boolean; toString(): string } => ({
  test: (text) => !isRefusedUnasked(pattern, text) && pattern.test(text),
  toString: () => String(pattern),
})
