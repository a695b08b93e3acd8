import type { Exhaust } from '../core/exhaust.js'
import { Computed } from '../core/spaces/computed.js'
import { List } from '../core/spaces/list.js'
import { instanceOf } from '../derive/exhaust.js'

const FIRST_SURROGATE = 0xd800
const SURROGATES = 0x800

/**
 * The 128 ASCII characters.
 * @example
 * ascii.at(65) // 'A'
 */
export const ascii: Exhaust<string> = instanceOf(
  new List(Array.from({ length: 128 }, (_, code) => String.fromCharCode(code))),
)

/**
 * The 1,112,064 Unicode scalar values: every code point but the surrogates.
 * @example
 * char.indexOf('é') // 233n
 */
export const char: Exhaust<string> = instanceOf(
  new Computed({
    count: 0x110000 - SURROGATES,
    sort: 'string',
    at: (position) => String.fromCodePoint(position < FIRST_SURROGATE ? position : position + SURROGATES),
    positionOf(value) {
      const code = isCharacter(value) ? value.codePointAt(0) : undefined
      return code === undefined || code < FIRST_SURROGATE ? code : code - SURROGATES
    },
  }),
)

export const isCharacter = (value: unknown): value is string => typeof value === 'string' && /^\P{Cs}$/u.test(value)
