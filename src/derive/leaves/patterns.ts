// Strings from regular expressions. Assertions are passed over, so whoever asks must test what comes out.

import { type AST, RegExpParser, visitRegExpAST } from '@eslint-community/regexpp'
import { unlessThrown } from '../../core/errors/errors.js'
import { counted, overLimit } from '../../core/errors/limits.js'
import { memoize } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { cut } from '../../core/values/show.js'

export type Piece = AST.Element | AST.Alternative | AST.Pattern

export type Capturing = AST.Pattern | AST.CapturingGroup

/** The most characters in a string that is made up. */
export const MAX_STRING = 1_000_000

/** The most matches of one pattern, and the most alternatives that they go through between them. */
const MAX_ALTERNATIVES = 64
const MAX_ALTERNATIVES_PASSED = 256

export const treeOf = memoize((pattern: RegExp): AST.Pattern | undefined =>
  unlessThrown(() =>
    new RegExpParser().parsePattern(pattern.source, 0, undefined, {
      unicode: pattern.unicode,
      unicodeSets: pattern.flags.includes('v'),
    }),
  ),
)

const ASCII = Array.from({ length: 128 }, (_, code) => String.fromCharCode(code))

/** The order in which a class is asked for characters: those that read well come first. */
const PREFERRED = [...new Set([...'abcxyz1230ABCXYZ-_.', ...ASCII.slice(32, 127), ...'éñüλж中😀', ...ASCII])]

/** The first two planes of Unicode. */
const CODE_POINTS_SEARCHED = 0x20000

const knownClasses = new Map<string, string[]>()

/** The piece may be a lone backslash, as in /\c/, which on its own has to be escaped. */
const testOf = ({ raw }: Piece, flags: string): RegExp =>
  new RegExp(`^(?:${raw === '\\' ? '\\\\' : raw})$`, flags.replace(/[gym]/g, ''))

/** For each piece of a pattern, the pattern of that piece alone. */
export const testsIn = memoize(({ flags }: RegExp) => memoize((node: Piece) => testOf(node, flags)))

/** Some characters of a class, which is asked by the engine itself. */
export function charactersOf(node: Piece, flags: string): string[] {
  const key = `${flags} ${node.raw}`
  const known = knownClasses.get(key)
  if (known) return known
  const test = testOf(node, flags)
  const found = PREFERRED.filter((character) => test.test(character))
  for (let code = ASCII.length; found.length === 0 && code < CODE_POINTS_SEARCHED; code++)
    if (test.test(String.fromCodePoint(code))) found.push(String.fromCodePoint(code))
  knownClasses.set(key, found)
  return found
}

/** The same for the classes of one pattern, which a writer asks about for each character. */
const charactersIn = memoize(({ flags }: RegExp) => memoize((node: Piece) => charactersOf(node, flags)))

interface Wishes {
  /** An alternative or a repeat that the match goes through. */
  readonly through?: AST.Alternative | AST.Quantifier
  /** How often that repeat is taken. */
  readonly times?: number
  /** How many characters to add to the shortest match. */
  readonly extra?: number
  /** Draws alternatives, counts and characters, where the first would be taken. */
  readonly random?: Random
  /** A character to take wherever a class has it. */
  readonly character?: string
  /** Gives the text of a repeat, or `undefined` to have it written as usual. */
  readonly fill?: (repeat: AST.Quantifier) => string | undefined
  /** The same for the whole match and for each group that captures. */
  readonly capture?: (group: Capturing) => string | undefined
}

class Writer {
  readonly alternativesTaken = new Set<AST.Alternative>()
  private readonly onTheWay = new Set<AST.Node>()
  private readonly groups = new Map<AST.Node, string>()
  private extra: number

  constructor(
    private readonly pattern: RegExp,
    private readonly wishes: Wishes,
  ) {
    for (let node: AST.Node | null | undefined = wishes.through; node; node = node.parent) this.onTheWay.add(node)
    this.extra = wishes.extra ?? 0
  }

  write(node: Piece): string {
    const { random, character = '' } = this.wishes
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup': {
        const wished = node.type === 'Group' ? undefined : this.wishes.capture?.(node)
        this.groups.set(node, wished ?? this.oneOf(node.alternatives))
        return this.groups.get(node) ?? ''
      }
      case 'Alternative':
        return node.elements.reduce((text, element) => this.within(text + this.write(element)), '')
      case 'Quantifier':
        return this.wishes.fill?.(node) ?? this.repeat(node)
      case 'Character':
        return String.fromCodePoint(node.value)
      case 'CharacterClass':
      case 'CharacterSet':
      case 'ExpressionCharacterClass': {
        if (character && testsIn(this.pattern)(node).test(character)) return character
        const characters = charactersIn(this.pattern)(node)
        return characters[random?.below(characters.length) ?? 0] ?? ''
      }
      case 'Backreference':
        return [node.resolved]
          .flat()
          .map((group) => this.groups.get(group) ?? '')
          .join('')
      case 'Assertion':
        return ''
    }
  }

  private oneOf(alternatives: readonly AST.Alternative[]): string {
    const alternative =
      alternatives.find((each) => this.onTheWay.has(each)) ??
      alternatives[this.wishes.random?.below(alternatives.length) ?? 0]
    this.alternativesTaken.add(alternative)
    return this.write(alternative)
  }

  private repeat(node: AST.Quantifier): string {
    const { random, through, times } = this.wishes
    const usual = Math.max(node.min + (random?.below(MOST_RANDOM_REPEATS) ?? 0), Number(this.onTheWay.has(node)))
    const wanted = node === through ? (times ?? usual) : usual
    if (node.min > MAX_STRING) throw this.tooLong()
    let text = ''
    for (let count = 0; count < node.max && (count < wanted || this.extra > 0); count++) {
      // A repeat that is not needed is taken at its shortest, and only if it fits.
      const { extra } = this
      if (count >= wanted) this.extra = 0
      const more = this.write(node.element)
      if (count >= wanted) this.extra = more.length <= extra ? extra - more.length : extra
      if (more === '' || (count >= wanted && more.length > extra)) break
      text = this.within(text + more)
    }
    return text
  }

  private within(text: string): string {
    if (text.length > MAX_STRING) throw this.tooLong()
    return text
  }

  private tooLong(): Error {
    return hugeString(`A match of ${cut(String(this.pattern), 80)}`)
  }
}

const MOST_RANDOM_REPEATS = 4

export const hugeString = (what: string): Error =>
  overLimit(
    `${what} would have more than ${counted(MAX_STRING, 'character')}`,
    MAX_STRING,
    'It cannot be raised. Give that place values with the option paths.',
  )

export function matchOf(pattern: RegExp, wishes: Wishes = {}): string {
  const tree = treeOf(pattern)
  return tree ? new Writer(pattern, wishes).write(tree) : ''
}

/** A match of so many characters. What the pattern cannot stretch to is padded, which suits one with an open end. */
export function matchOfLength(pattern: RegExp, length: number, wishes: Wishes = {}): string {
  const match = matchOf(pattern, { ...wishes, extra: length - matchOf(pattern, wishes).length })
  return pattern.source.endsWith('$') ? match.padStart(length, 'a') : match.padEnd(length, 'a')
}

/** Alternatives that lead to a match of each that the pattern has. The first match takes no aim. */
export function aimsIn(pattern: RegExp): (AST.Alternative | undefined)[] {
  const tree = treeOf(pattern)
  if (!tree) return []
  const open: AST.Alternative[] = []
  let assertions = 0
  visitRegExpAST(tree, {
    onAssertionEnter: () => assertions++,
    onAssertionLeave: () => assertions--,
    onAlternativeEnter: (node) => assertions === 0 && node.parent.alternatives.length > 1 && open.push(node),
  })
  const taken = new Set<AST.Alternative>()
  return [undefined, ...open]
    .filter((through) => {
      if ((through && taken.has(through)) || taken.size > MAX_ALTERNATIVES_PASSED) return false
      const writer = new Writer(pattern, { through })
      writer.write(tree)
      for (const alternative of writer.alternativesTaken) taken.add(alternative)
      return true
    })
    .slice(0, MAX_ALTERNATIVES)
}

/** Whether a pattern repeats something that it can match in two ways, so that a long string may keep it busy for ever. */
export const mayBacktrack = memoize((pattern: RegExp): boolean => {
  const tree = treeOf(pattern)
  const hasLetter = ({ elements }: AST.Alternative): boolean => elements.some(({ type }) => type === 'Character')
  const repeats = (node: Piece): boolean =>
    node.type === 'Quantifier'
      ? node.max > 1
      : 'alternatives' in node &&
        node.type !== 'Assertion' &&
        node.alternatives.some(({ elements }) => elements.some(repeats))
  let isAmbiguous = false
  const onQuantifierEnter = ({ max, element }: AST.Quantifier): void => {
    const open = max > 1 && 'alternatives' in element ? element.alternatives.filter((each) => !hasLetter(each)) : []
    isAmbiguous ||= open.length > 1 || open.some(({ elements }) => elements.some(repeats))
  }
  if (tree) visitRegExpAST(tree, { onQuantifierEnter })
  return isAmbiguous
})

/** The whole pattern and then its groups, at the positions that they have in a match. */
export const groupsOf = memoize((pattern: RegExp): Capturing[] => {
  const tree = treeOf(pattern)
  const groups: Capturing[] = tree ? [tree] : []
  if (tree) visitRegExpAST(tree, { onCapturingGroupEnter: (group) => groups.push(group) })
  return groups
})
