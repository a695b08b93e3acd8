// A scanner looks for its tokens in about the order in which a text has them, though some only on a branch or in a loop.
// So a text is a walk along them that skips some, and now and then goes back:
//
//   <  >  ;  =  "  \  ,      <a>;b=1      <>;a="b",a="1"

import type { Random } from '../../core/numbers/random.js'
import { PAIRS } from './pairs.js'

/** For one text: the share of the tokens that it has, and of those that a word follows. */
const KEPT = [0.4, 0.6, 0.85]
const FILLED = [0, 0.2, 0.6]

const CHANCES = {
  fromStart: 0.6,
  back: 0.1,
  /** Space is mostly looked for only to be skipped. */
  space: 0.4,
  /** What was opened is closed at the end. */
  closed: 0.7,
}

const FURTHEST_BACK = 6
const MOST_STEPS = 24

/** `write` gives the text of a token, and `word` gives something to stand between two. */
export function scanned<T>(
  tokens: readonly T[],
  write: (token: T) => string,
  word: () => string,
  random: Random,
): string {
  const [kept, filled] = [random.pick(KEPT), random.pick(FILLED)]
  const closers: string[] = []
  let position = random.chance(CHANCES.fromStart) ? 0 : random.below(tokens.length)
  let text = ''
  for (let left = 2 + random.below(MOST_STEPS); left > 0 && position < tokens.length; left--) {
    const token = random.chance(kept) ? write(tokens[position]) : ''
    if (token.trim() !== '') text += token + (random.chance(filled) ? word() : '')
    else if (random.chance(CHANCES.space)) text += token
    noteBrackets(token, closers)
    position = random.chance(CHANCES.back) ? Math.max(position - random.below(FURTHEST_BACK), 0) : position + 1
  }
  return random.chance(CHANCES.closed) ? text + closers.reverse().join('') : text
}

/** Any closing bracket closes the last one, as in the interval [1,5). */
function noteBrackets(token: string, closers: string[]): void {
  const opened = PAIRS.find(([opener]) => token === opener)
  const isCloser = PAIRS.some(([opener, closer]) => opener !== closer && token.endsWith(closer))
  if (isCloser || token === closers.at(-1)) closers.pop()
  else if (opened) closers.push(opened[1])
}
