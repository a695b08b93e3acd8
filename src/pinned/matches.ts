import { unlessLimited } from '../core/errors/errors.js'
import { memoize } from '../core/memo.js'
import type { Random } from '../core/numbers/random.js'
import { aimsIn, matchOf } from '../derive/leaves/patterns.js'

export const written = (...wanted: Parameters<typeof matchOf>): string => unlessLimited(() => matchOf(...wanted)) ?? ''

/** A match of each alternative of a pattern. One that cannot be written out has none. */
export const matchesOf = memoize(
  (pattern: RegExp): string[] =>
    unlessLimited(() => aimsIn(pattern).map((through) => matchOf(pattern, { through }))) ?? [],
)

export const randomMatch = (pattern: RegExp, random: Random): string => written(pattern, { random })
