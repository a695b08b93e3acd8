import { badArgument } from '../../core/errors/arguments.js'
import type { Sort } from '../../core/values/plain-data.js'
import { isDate, isRegExp, sortOf } from '../../core/values/plain-data.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { GRAMMARS, type InputGrammar } from './grammar.js'

/**
 * A value that the code under test cares about.
 * @example
 * const limits: Constant[] = [1000, 'DE', /^RET-\d{4}$/]
 */
export type Constant = number | bigint | string | Date | RegExp

/**
 * On a list from `constantsIn`: for each name in the code, the constants that it is compared with. The list itself is
 * plain values, so that it can be printed. The symbol is registered, so that each build reads the other's lists.
 */
export const COMPARED = Symbol.for('exhaust-ts.compared')
export type Comparisons = ReadonlyMap<string, readonly Constant[]>

/** Beside that: each comparison of a constant with a chain of keys, such as `options.retry.limit`. */
export const READS = Symbol.for('exhaust-ts.reads')
export interface Read {
  /** As they are written, from the name that the chain starts at. */
  readonly keys: readonly string[]
  readonly constant: Constant
}

/** And a second list like it with more in it, for values that are not stored. */
export const WIDER = Symbol.for('exhaust-ts.wider')

/** `maxAge`, `max_age` and `max-age` are one name. */
export const plainName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '')

/** The name under which the length of `name` is compared. */
export const lengthOf = (name: string): string => `${name}.length`

/** The name under which it is noted what the code splits `name` by. `ANY_NAME` stands for all names together. */
export const separatorOf = (name: string): string => `${name}.separator`
export const ANY_NAME = '*'

/** The name under which the code of a character of `name` is compared. */
export const codeOf = (name: string): string => `${name}.code`

/** The name under which it is noted which keys the code reads from `name`. */
export const keyListOf = (name: string): string => `${name}.keys`

/** The name under which it is noted what format the code parses `name` as. */
export const formatOf = (name: string): string => `${name}.format`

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
  private readonly comparisons: Comparisons[]
  private readonly sets = new Map<string, ConstantSet>()

  constructor(
    private readonly given: readonly (Constant | readonly Constant[])[],
    isWide = false,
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
    const lists = [given, ...given].map((list) => (isWide && Object(list)[WIDER]) || list)
    super(withoutRepeats(isWide ? [...all, ...lists.flat(2)] : all))
    this.comparisons = lists.flatMap((list) => Object(list)[COMPARED] ?? [])
    this.grammars = lists.flatMap((list) => Object(list)[GRAMMARS] ?? [])
    this.reads = lists.flatMap((list) => Object(list)[READS] ?? [])
  }

  /** With all that `constantsIn` found beyond what it lists. */
  widened(): Constants {
    return new Constants(this.given, true)
  }

  isNamed(name: string): boolean {
    return this.comparisons.some((byName) => byName.has(name) || byName.has(lengthOf(name)))
  }

  /** Those that the code compares with something called `name`. */
  comparedWith(name: string): ConstantSet {
    const set = this.sets.get(name) ?? new ConstantSet(this.comparisons.flatMap((byName) => byName.get(name) ?? []))
    if (set.all.length > 0) this.sets.set(name, set)
    return set
  }

  /** The keys that the code reads from something called `name`. */
  keysReadFrom(name: string): readonly string[] {
    return this.comparedWith(keyListOf(name)).strings.slice(0, MOST_KEYS)
  }
}

export const NO_CONSTANTS = new Constants([])

/** The name of the place at a path: its last key. */
export const nameAt = (steps: string): string =>
  plainName(/(?:\.([^.[]+)|\["((?:[^"\\]|\\.)*)"])(?:\[\w*])*$/.exec(steps)?.slice(1).join('') ?? '')
