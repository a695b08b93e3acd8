import type { Random } from '../../core/numbers/random.js'
import { type Constants, plainName } from '../../derive/options/constants.js'
import { randomMatch } from '../../pinned/matches.js'
import { aroundNumber } from '../../pinned/numbers.js'

/** About the most keys that one value gets. */
const KEYS_AT_ONCE = 6

/** Some of the `keys`, in any order. */
export function someKeys(keys: readonly string[], chance: number, random: Random): string[] {
  const share = chance * Math.min(KEYS_AT_ONCE / keys.length, 1)
  return random.shuffled(keys.filter(() => random.chance(share)))
}

/** A text or a finite number that the code looks for under a key, if there is one. */
export function soughtUnder(key: string, constants: Constants, random: Random): string | number | undefined {
  const { strings, patterns, numbers } = constants.about(plainName(key), 'value')
  const sought = random.pick([...strings, ...patterns, ...numbers])
  if (sought === undefined || typeof sought === 'string') return sought
  if (typeof sought === 'object') return randomMatch(sought, random)
  const number = Number(random.pick(aroundNumber(sought, {})))
  return Number.isFinite(number) ? number : undefined
}
