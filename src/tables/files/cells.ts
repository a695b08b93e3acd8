// What a cell of a written table stands for. It is matched against the values that its column has, and never parsed.

import { oneLine, show } from '../../core/values/show.js'
import { ABSENT_CODE, type Column } from '../../report/rules/columns.js'
import type { Grid } from '../../report/rules/grid.js'
import { Ambiguity, itemsIn, numberIn, Spellings } from './spellings.js'

/** A spreadsheet marks text with an apostrophe where it would be taken for a formula. */
export const withoutMark = (cell: string, delimiter?: string): string =>
  delimiter ? cell.replace(/^'(?='*[=+\-@\t\r])/, '') : cell

export interface Condition {
  /** `undefined` for any value. */
  readonly codes: ReadonlySet<number> | undefined
  /** Its items that name no value of the column. */
  readonly unknown: readonly string[]
}

const ANY_VALUE: Condition = { codes: undefined, unknown: [] }

const COMPARISONS: Readonly<Record<string, (value: number | bigint, bound: number | bigint) => boolean>> = {
  '<': (value, bound) => value < bound,
  '<=': (value, bound) => value <= bound,
  '>': (value, bound) => value > bound,
  '>=': (value, bound) => value >= bound,
}

const COMMA_BETWEEN_DIGITS = new Ambiguity(
  'may have one number or several. Write a point for a fraction, nothing between thousands, and a space after the comma of a list',
)

/** A label, such as the key of a `named` entry, may hold so many commas. */
const MOST_COMMAS = 4

export class InputCells {
  readonly spellings: Spellings
  private readonly mayBeAbsent: boolean
  private readonly known = new Map<string, Condition>()

  constructor(
    grid: Grid,
    readonly column: Column,
    private readonly delimiter: string | undefined,
  ) {
    const codes = grid.occurring[column.id]
    const present = codes
      .filter((code) => code !== ABSENT_CODE)
      .map((code): [number, unknown] => [code, column.cellAt(code)])
    // A Set that lacks a member has no cell for it, which a table writes as false.
    this.spellings = new Spellings(new Map(column.membership ? [[ABSENT_CODE, false], ...present] : present), delimiter)
    this.mayBeAbsent = codes.includes(ABSENT_CODE) && !column.membership
  }

  conditionOf(cell: string): Condition {
    const condition = this.known.get(cell) ?? this.read(cell)
    this.known.set(cell, condition)
    return condition
  }

  private read(cell: string): Condition {
    const { spellings, delimiter } = this
    const only = (codes: Iterable<number>): Condition => ({ codes: new Set(codes), unknown: [] })
    const unmarked = withoutMark(cell, delimiter)
    const text = unmarked.trim()
    if (text === '*') return ANY_VALUE
    if (cell === '-' && spellings.writtenAs(cell))
      throw new Ambiguity('may mean any value, or the text "-". Write * or "-"')
    const whole = cell === '' || (!delimiter && text === 'absent') ? undefined : spellings.writtenAs(unmarked)
    if (whole) return only(whole)
    if (text === '') return this.mayBeAbsent ? only([ABSENT_CODE]) : ANY_VALUE
    if (/^[-–—]$/.test(text)) return ANY_VALUE

    if (/^(?=.*([<>≤≥]|\.\.))[^"]*\d,\d/.test(text)) throw COMMA_BETWEEN_DIGITS
    const listed = this.listOf(itemsIn(text))
    const asOne = text.includes(',') && (listed.unknown.length > 0 || /^[\d,-]+$/.test(text)) && spellings.meantBy(text)
    if (asOne && listed.unknown.length === 0) throw COMMA_BETWEEN_DIGITS
    return asOne ? only(asOne) : listed
  }

  private listOf(items: readonly string[]): Condition {
    const [codes, unknown] = [new Set<number>(), [] as string[]]
    for (let start = 0; start < items.length; ) {
      let length = Math.min(MOST_COMMAS + 1, items.length - start)
      const joined = (): readonly number[] | undefined =>
        this.spellings.printedAs(items.slice(start, start + length).join(', '))
      while (length > 1 && !joined()) length--
      const meant = length > 1 ? joined() : this.meantBy(items[start])
      for (const code of meant ?? []) codes.add(code)
      if (!meant && items[start] !== '') unknown.push(items[start])
      start += length
    }
    return { codes, unknown }
  }

  private meantBy(item: string): readonly number[] | undefined {
    if (item.toLowerCase() === 'absent' && this.mayBeAbsent) return [ABSENT_CODE]
    return item === '' ? undefined : (this.spellings.meantBy(item) ?? this.numbersIn(item))
  }

  /** Those of a range or a comparison. */
  private numbersIn(item: string): number[] | undefined {
    const text = item.replace('≤', '<=').replace('≥', '>=')
    const [, low, high] = /^(.+?)\s*(?:\.\.|…)\s*(.+)$/.exec(text) ?? []
    const [, operator, bound] = /^([<>]=?)\s*(.+)$/.exec(text) ?? []
    const limits = (
      operator
        ? [[operator, bound]]
        : [
            ['>=', low],
            ['<=', high],
          ]
    ).map(([sign, written = '']) => ({
      holds: COMPARISONS[sign],
      number: numberIn(written, this.delimiter),
    }))
    if (limits.some(({ number }) => number === undefined)) return undefined
    const numbers = [...this.spellings.values].filter(
      ([, value]) => typeof value === 'number' || typeof value === 'bigint',
    )
    // Where a column has both numbers and bigints, a range is of its own kind.
    const ofKind = numbers.filter(([, value]) => typeof value === typeof limits[0].number)
    return (ofKind.length > 0 ? ofKind : numbers)
      .filter(([, value]) => limits.every(({ holds, number = 0 }) => holds(Object(value).valueOf(), number)))
      .map(([code]) => code)
  }
}

/** What a row says that an output gives. */
export interface Expected {
  /** The outcomes that agree with it. There are none if the code never gives that. */
  readonly outcomes: readonly number[]
  readonly text: string
}

export class OutputCells {
  private readonly known = new Map<string, Expected>()

  /** In a file that was generated, a result must print just as its cell does. */
  constructor(
    private readonly spellings: Spellings,
    private readonly delimiter: string | undefined,
    private readonly isGenerated: boolean,
  ) {}

  expectedIn(cell: string): Expected {
    const expected = this.known.get(cell) ?? this.read(withoutMark(cell, this.delimiter))
    this.known.set(cell, expected)
    return expected
  }

  private read(cell: string): Expected {
    const { spellings } = this
    const text = cell.trim()
    // Whoever writes quotes means that very text.
    const isStrict = this.isGenerated || text.startsWith('"')
    const outcomes = isStrict
      ? spellings.printedAs(text)
      : (cell && spellings.writtenAs(cell)) || (text && spellings.meantBy(text))
    if (outcomes) return { outcomes, text: show(spellings.values.get(outcomes[0])) }
    if (text === '') throw new Ambiguity('is empty. Write what the output gives')
    return { outcomes: [], text: oneLine(text) }
  }
}
