// For a leaf whose rule is a function, and that refuses most of what it is offered.

import type { Random } from '../../core/numbers/random.js'
import type { Sort } from '../../core/values/plain-data.js'
import { examplesOfFormat, formatsWithExample } from '../../derive/leaves/formats.js'
import { invent } from '../../pinned/proposers.js'
import { MAX_WORD, spliced } from '../../pinned/strings.js'
import { optionsOfFormat } from '../../pinned/words.js'
import type { Drawing, Listing } from '../../rows/leaf-values.js'

const CHANCES = { anyCharacter: 0.3, added: 0.1 }

const INVENTED: readonly Sort[] = ['string', 'number', 'bigint', 'Date']

/** Enough for a rule that one value in some hundreds passes, such as an hour of the week. */
const BLIND_TRIES = 2000
const RESPELLINGS_TRIED = 6

/** For a format under a rule that its examples fail, such as that an address ends with a certain domain. */
export const formatsWithConstants: Listing = function* ({ domain, context }) {
  for (const example of (domain.declared.formats ?? []).flatMap(examplesOfFormat))
    for (const text of context.constants.strings) yield* spliced(example, text)
}

/** A rule may ask for a format without naming it. Its edges show which format. */
export const hiddenFormat: Listing = function* ({ domain }) {
  if (domain.declared.formats?.length || domain.candidatesFrom('a').length > 0) return
  yield* domain.edges().inside.flatMap(formatsWithExample).flatMap(optionsOfFormat)
}

export const blindly: Listing = function* (leaf) {
  const sorts = leaf.domain.sorts.filter((sort) => INVENTED.includes(sort))
  for (let tries = 0; sorts.length > 0 && tries < BLIND_TRIES; tries++) yield* leaf.withoutSlow([invent(leaf, sorts)])
}

/** A step on from the last text that it took. */
export const respelling: Drawing = (leaf) => {
  for (let tries = 0; leaf.latestText && tries < RESPELLINGS_TRIED; tries++) {
    const taken = leaf.offer(respelt(leaf.latestText, leaf.context.random))
    if (taken) return taken
  }
  return undefined
}

/** Characters that can mostly stand for each other. Those of hexadecimal come first. */
const ALIKE = ['0123456789', 'abcdef', 'ABCDEF', 'ghijklmnopqrstuvwxyz', 'GHIJKLMNOPQRSTUVWXYZ']

/** `text` with other letters and digits in a few places. It mostly keeps a length or a form that little else would fit. */
export function respelt(text: string, random: Random): string {
  const letters = [...text]
  for (let changes = 1 + random.below(3); changes > 0; changes--) {
    const at = random.below(letters.length)
    const alike = ALIKE.find((some) => some.includes(letters[at]))
    const isFree = alike === undefined || random.chance(CHANCES.anyCharacter)
    const letter = random.pick([...(isFree ? random.pick(ALIKE) : alike)])
    const isAdded = letters.length < MAX_WORD && random.chance(CHANCES.added)
    letters.splice(at, isAdded ? 0 : 1, letter)
  }
  return letters.join('')
}
