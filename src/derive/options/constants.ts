import { badArgument } from '../../core/errors/arguments.js'
import type { Sort } from '../../core/values/plain-data.js'
import { isDate, isRegExp, sortOf } from '../../core/values/plain-data.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import type { InputGrammar } from './grammar.js'

/**
 * A value that the code under test cares about.
 * @example
 * const limits: Constant[] = [1000, 'DE', /^RET-\d{4}$/]
 */
export type Constant = number | bigint | string | Date | RegExp

/**
 * What the code does with something of some name. It compares its `value`, its `length` or the `code` of one of its
 * characters with a constant, splits it by a `separator`, parses it as a `format`, or reads a `key` of it.
 */
export type Clue = 'value' | 'length' | 'code' | 'separator' | 'format' | 'key'

/** A comparison of a constant with a chain of keys, such as `options.retry.limit`. */
export interface Read {
  /** As they are written, from the name that the chain starts at. */
  readonly keys: readonly string[]
  readonly constant: Constant
}

/** One reading of the code. */
export interface Clues {
  readonly constants: readonly Constant[]
  readonly byName: Readonly<Partial<Record<Clue, ReadonlyMap<string, readonly Constant[]>>>>
  readonly reads: readonly Read[]
  readonly grammars: readonly InputGrammar[]
}

/** What `constantsIn` gives: plain values, which can be printed, and beside them what each is for. */
export type ConstantList = Constant[] & {
  /** The reading that stored values rest on, and a wider one for `explore`. It is not enumerable. */
  readonly clues: Readonly<Record<Reading, Clues>>
}

export const constantListOf = (clues: ConstantList['clues']): Constant[] =>
  Object.defineProperty([...clues.pinned.constants], 'clues', { value: clues })

export type Reading = 'pinned' | 'wider'

/** `maxAge`, `max_age` and `max-age` are one name. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** Stands for all names together. */
export const ANY_NAME = '*'

/** The most keys of one name that are used. */
const MOST_KEYS = 100

const SORTS: readonly Sort[] = ['number', 'bigint', 'string', 'Date', 'RegExp']

/** Some constants, by sort. */
export class ConstantSet {
  readonly numbers: readonly (number | bigint)[]
  readonly strings: readonly string[]
  readonly dates: readonly Date[]
  readonly patterns: readonly RegExp[]

  constructor(readonly all: readonly Constant[]) {
    this.numbers = all.filter((each) => typeof each === 'number' || typeof each === 'bigint')
    this.strings = all.filter((each) => typeof each === 'string')
    this.dates = all.filter(isDate)
    this.patterns = all.filter(isRegExp)
  }
}

/** The option `constants`, checked. */
export class Constants extends ConstantSet {
  readonly reads: readonly Read[]
  readonly grammars: readonly InputGrammar[]
  private readonly clues: readonly Clues[]
  private readonly sets: Partial<Record<Clue, Map<string, ConstantSet>>> = {}

  constructor(
    private readonly given: readonly (Constant | readonly Constant[])[],
    reading: Reading = 'pinned',
  ) {
    if (!Array.isArray(given)) throw badArgument('The option constants', 'an array', given)
    const all: Constant[] = given.flat()
    const stray = all.findIndex((each) => !SORTS.includes(sortOf(each)))
    if (stray >= 0)
      throw badArgument(
        'Each of the option constants',
        'a number, bigint, string, Date or RegExp',
        all[stray],
        'For other values, use samples.',
      )
    const clues = [given, ...given].filter(hasClues).map((list) => list.clues[reading])
    super(withoutRepeats([...all, ...(reading === 'wider' ? clues.flatMap(({ constants }) => constants) : [])]))
    this.clues = clues
    this.grammars = clues.flatMap(({ grammars }) => grammars)
    this.reads = clues.flatMap(({ reads }) => reads)
  }

  /** With all that `constantsIn` found beyond what it lists. */
  widened(): Constants {
    return new Constants(this.given, 'wider')
  }

  isNamed(name: string): boolean {
    return this.clues.some(({ byName }) => byName.value?.has(name) || byName.length?.has(name))
  }

  /** The constants of one kind of clue on something called `name`. */
  about(name: string, clue: Clue): ConstantSet {
    this.sets[clue] ??= new Map()
    const sets = this.sets[clue]
    const set = sets.get(name) ?? new ConstantSet(this.clues.flatMap(({ byName }) => byName[clue]?.get(name) ?? []))
    if (set.all.length > 0) sets.set(name, set)
    return set
  }

  /** The keys that the code reads from something called `name`. */
  keysReadFrom(name: string): readonly string[] {
    return this.about(name, 'key').strings.slice(0, MOST_KEYS)
  }
}

const hasClues = (given: unknown): given is ConstantList => Array.isArray(given) && 'clues' in given

export const NO_CONSTANTS = new Constants([])

/** The name of the place at a path: its last key. */
export const nameAt = (steps: string): string =>
  plainName(/(?:\.([^.[]+)|\["((?:[^"\\]|\\.)*)"])(?:\[\w*])*$/.exec(steps)?.slice(1).join('') ?? '')
