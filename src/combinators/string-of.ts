import { type Bounds, badArgument, type Length, requireBounds } from '../core/errors/arguments.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { scan } from '../core/iterate/scan.js'
import { unrestricted } from '../core/overlap/may-overlap.js'
import { afterReading } from '../core/spaces/deferred.js'
import { distinct } from '../core/spaces/filter.js'
import type { Layout } from '../core/spaces/layout.js'
import { ofLengths } from '../core/spaces/lengths.js'
import { List } from '../core/spaces/list.js'
import { Mapped } from '../core/spaces/mapped.js'
import type { Space } from '../core/spaces/space.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'
import { char, isCharacter } from '../instances/characters.js'

/** A search asks about one string once for each length, so the last answer is kept. */
let lastSplit: { readonly text: string; readonly letters: readonly string[] } = { text: '', letters: [] }

function lettersOf(text: string): readonly string[] {
  if (text !== lastSplit.text) lastSplit = { text, letters: [...text] }
  return lastSplit.letters
}

const STRING: Layout = {
  kind: 'string',
  sort: 'string',
  build: (parts) => parts.join(''),
  split: (value) => (typeof value === 'string' ? lettersOf(value) : undefined),
  step: () => '[]',
}

/**
 * Strings over an alphabet: shorter first, then lexicographic. The length counts letters of the alphabet.
 * @example
 * stringOf('ab', { max: 2 }).toArray() // ['', 'a', 'b', 'aa', 'ab', 'ba', 'bb']
 */
export function stringOf(alphabet: string | SourceOf<string>, length: Length): Exhaust<string> {
  const letters =
    typeof alphabet === 'string' ? new List([...new Set(alphabet)]) : spaceOf('The alphabet of stringOf', alphabet)
  const bounds = requireBounds("stringOf's length", length)
  if (unrestricted(letters) === spaceOf('char', char)) return instanceOf(ofLengths(STRING, letters, bounds))
  return instanceOf(afterReading([letters], () => stringsOver(letters, bounds)))
}

function stringsOver(letters: Space, bounds: Bounds): Space {
  let allCharacters = true
  scan(letters, (cursor) => {
    const letter = cursor.value()
    if (typeof letter !== 'string') throw badArgument("Each letter of stringOf's alphabet", 'a string', letter)
    allCharacters &&= isCharacter(letter)
  })
  const strings = ofLengths(STRING, distinct(letters), bounds)
  // Longer letters can spell one string in two ways, and only a scan can tell.
  return allCharacters ? strings : distinct(new Mapped(strings, String))
}
