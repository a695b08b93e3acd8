// The matches of a pattern that are worth trying. For /^[a-f]{2,8}(-\d+)?$/i:
//
//   each repeat at its ends       aaaaaaaa, aaaaaaa, aaa, aa-1, aa-11111111111, …
//   each class at its ends        ff, aa-0, aa-9
//   in another case               AA

import { type AST, visitRegExpAST } from '@eslint-community/regexpp'
import { unlessThrown } from '../../core/errors/errors.js'
import { memoize } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { type Capturing, testsIn, treeOf } from '../../derive/leaves/patterns.js'
import { seemsToMatch } from '../../derive/leaves/slow-patterns.js'
import { matchesOf, written } from '../../pinned/matches.js'
import { inOtherCases } from '../../pinned/words.js'
import { inTurns } from '../../rows/deck.js'

/** Just past the sizes that code and storage tend to allow for. */
const COUNTS = [2, 5, 11, 17, 33, 65, 257]

/**
 * The most times that a repeat is taken. A match may be changed and tested again, and the time to refuse it can double
 * with each turn of a repeated group, and grow by a power for each repeat of one character.
 */
const MOST_TIMES = { ofRepeats: 5, inGroup: 11, amongMany: 33, amongFew: 300 }
const FEW_REPEATS = 3

/** The most repeats, and ends of classes, that get matches of their own. */
const MOST_AIMED_AT = 24

/** What a wide class such as `.` takes, often without its author having meant it to. */
const STRANGERS = [' ', '\n', '_', '中', '𠮷']

const CHANCES = { longRepeat: 0.25, otherCase: 0.5, capital: 0.5, needlessLeftOut: 0.6 }

/** A repeat whose count is open, with the most times that it is safe to take it. */
interface Repeat {
  readonly node: AST.Quantifier
  readonly most: number
}

interface Features {
  readonly repeats: readonly Repeat[]
  /** The characters at the edges of each class, with the repeat that it stands in. */
  readonly ends: readonly { readonly character: string; readonly through: AST.Quantifier | undefined }[]
}

const featuresOf = memoize((pattern: RegExp): Features => {
  const around: AST.Quantifier[] = []
  const open: { node: AST.Quantifier; isInGroup: boolean }[] = []
  const holdRepeats = new Set<AST.Quantifier>()
  const ends: Features['ends'][number][] = []
  const noteEnds = (...characters: string[]): unknown =>
    ends.push(...characters.map((character) => ({ character, through: around.at(-1) })))
  const tree = treeOf(pattern)
  if (tree)
    visitRegExpAST(tree, {
      onQuantifierEnter(node) {
        const isInGroup = 'alternatives' in node.element || around.some(({ max }) => max > 1)
        if (node.min < node.max) open.push({ node, isInGroup })
        if (node.max > 1) for (const outer of around) holdRepeats.add(outer)
        around.push(node)
      },
      onQuantifierLeave: () => around.pop(),
      onCharacterClassRangeEnter: ({ min, max }) =>
        noteEnds(String.fromCodePoint(min.value), String.fromCodePoint(max.value)),
      onCharacterClassEnter: ({ negate }) => negate && noteEnds(...STRANGERS),
      onCharacterSetEnter: (set) => noteEnds(...(set.kind === 'digit' && !set.negate ? ['0', '9'] : STRANGERS)),
    })
  const areFew = open.filter(({ node }) => node.max > 1).length <= FEW_REPEATS
  const repeats = open.map(({ node, isInGroup }) => {
    const alone = areFew ? MOST_TIMES.amongFew : MOST_TIMES.amongMany
    const safe = holdRepeats.has(node) ? MOST_TIMES.ofRepeats : isInGroup ? MOST_TIMES.inGroup : alone
    return { node, most: Math.max(Math.min(node.max, safe), node.min) }
  })
  return { repeats, ends }
})

/** Matches at the edges of what a pattern allows. */
export const edgeMatchesOf = memoize((pattern: RegExp): string[] => {
  const { repeats, ends } = featuresOf(pattern)
  const atCounts = ({ node, most }: Repeat): string[] =>
    [node.max, node.max - 1, node.min + 1, ...COUNTS]
      .filter((times) => times > node.min && times <= most)
      .map((times) => written(pattern, { through: node, times }))
  const matches = inTurns([
    pattern.ignoreCase ? matchesOf(pattern).flatMap(inOtherCases) : [],
    ends.slice(0, MOST_AIMED_AT).map((wishes) => written(pattern, wishes)),
    inTurns(repeats.slice(0, MOST_AIMED_AT).map(atCounts)),
  ])
  return [...new Set(matches)]
})

/** A random match that may have one long repeat, and letters in either case if the pattern takes both. */
export function variedMatch(pattern: RegExp, random: Random): string {
  const repeat = random.chance(CHANCES.longRepeat) ? random.pick(featuresOf(pattern).repeats) : undefined
  // The smaller of two draws, as long ones cost more.
  const share = Math.min(random.share(), random.share())
  const times = repeat && repeat.node.min + Math.floor((repeat.most - repeat.node.min + 2) ** share) - 1
  const match = written(pattern, { random, through: repeat?.node, times })
  if (!pattern.ignoreCase || !random.chance(CHANCES.otherCase)) return match
  return Array.from(match, (letter) =>
    random.chance(CHANCES.capital) ? letter.toUpperCase() : letter.toLowerCase(),
  ).join('')
}

/** How many texts are offered to a repeat, and to all those of a match. Each may be a match in its turn. */
const FILLS_TRIED = { aRepeat: 3, inAll: 48 }

/** Only a repeat of one class gets a test, as that takes no longer than its text is long. */
const isFillable = ({ min, max, element }: AST.Quantifier): boolean =>
  min <= MOST_TIMES.amongFew && max > 1 && /^Character(Class|Set)$/.test(element.type)

/** A random match whose repeats hold what `make` gives, where that fits. A needless repeat is mostly left out. */
export function filledMatch(
  pattern: RegExp,
  make: (test: RegExp) => string,
  random: Random,
  capture?: (group: Capturing) => string | undefined,
): string {
  let triesLeft = FILLS_TRIED.inAll
  const fill = (repeat: AST.Quantifier): string | undefined => {
    const test = isFillable(repeat) ? testsIn(pattern)(repeat) : undefined
    for (let tries = 0; test && tries < FILLS_TRIED.aRepeat && triesLeft-- > 0; tries++) {
      const text = make(test).padStart(repeat.min, '0')
      if (test.test(text)) return text
    }
    return repeat.min === 0 && repeat.max > 1 && random.chance(CHANCES.needlessLeftOut) ? '' : undefined
  }
  return written(pattern, { random, fill, capture })
}

/** Whether a group of a pattern matches the whole of a text. */
export function takes(pattern: RegExp, group: Capturing, text: string): boolean {
  // A group that refers to another is no pattern on its own.
  const test = unlessThrown(() => testsIn(pattern)(group))
  return test !== undefined && seemsToMatch(test, text)
}
