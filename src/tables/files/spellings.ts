// The values of one column, by the ways in which a person may write them. The closest spelling wins, so quotes and
// letter case matter only where two values would be confused:
//
//   "guest"   guest   Guest   “guest”        5   5.0   +5        TRUE

import { show } from '../../core/values/show.js'
import { append } from '../../core/values/value-map.js'

/** Thrown for a cell that may mean two things. It ends the sentence "The cell … ". */
export class Ambiguity {
  constructor(readonly problem: string) {}
}

/** Cuts a text at the commas that stand outside quotes and brackets. */
export function itemsIn(text: string): string[] {
  const items: string[] = []
  let [depth, start] = [0, 0]
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|[,()[\]{}]/g)) {
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token))
    if (token !== ',' || depth > 0) continue
    items.push(text.slice(start, index))
    start = index + 1
  }
  return [...items, text.slice(start)].map((item) => item.trim())
}

/** The same for texts that differ only in spaces, and in the order of keys or members. */
function inOneOrder(text: string): string {
  if (!/[[({]/.test(text)) return text
  const open = ['']
  for (const token of text.match(/"(?:[^"\\]|\\.)*"|\S/g) ?? []) {
    if (token === '{') open.push('')
    else if (token === '}' && open.length > 1) {
      const inside = itemsIn(open.pop() ?? '').sort()
      open[open.length - 1] += `{${inside}}`
    } else open[open.length - 1] += token
  }
  return open.join('{')
}

const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i

/** `delimiter` is that of a CSV file. One with semicolons comes from a country where a point may group thousands. */
export function numberIn(written: string, delimiter?: string): number | bigint | undefined {
  const text = written.replace('\u2212', '-')
  if (/^-?\d+n$/.test(text)) return BigInt(text.slice(0, -1))
  if (/^-?[1-9]\d{0,2}[,.]\d{3}$/.test(text) && (text.includes(',') || delimiter === ';'))
    throw new Ambiguity(
      'may have thousands or a fraction. Write the number with no separator, or with another digit after it',
    )
  const plain = /^-?[1-9]\d{0,2}(,\d{3}){2,}$/.test(text)
    ? text.replaceAll(',', '')
    : text.replace(/^(-?\d+),(\d+)$/, '$1.$2')
  return NUMERAL.test(plain) ? Number(plain) : undefined
}

const bareOf = (value: unknown): string => (typeof value === 'string' ? value : show(value))

const folded = (text: string): string => text.normalize().toLowerCase().replace(/\s+/g, ' ').trim()

export class Spellings {
  private readonly shown = new Map<string, number[]>()
  private readonly bare = new Map<string, number[]>()
  private readonly shownInAnyCase = new Map<string, number[]>()
  private readonly bareInAnyCase = new Map<string, number[]>()

  /** `values` are by their codes. */
  constructor(
    readonly values: ReadonlyMap<number, unknown>,
    private readonly delimiter: string | undefined,
  ) {
    for (const [code, value] of values) {
      const text = typeof value === 'string' ? show(value) : inOneOrder(show(value))
      append(this.shown, text, code)
      append(this.bare, bareOf(value), code)
      append(this.shownInAnyCase, folded(text), code)
      append(this.bareInAnyCase, folded(bareOf(value)), code)
    }
  }

  /** The values that print just so. Two that print alike cannot be told apart, and are both meant. */
  printedAs(text: string): readonly number[] | undefined {
    return this.shown.get(text) ?? this.shown.get(inOneOrder(text))
  }

  /** The same, or else the text that is written so without its quotes. */
  writtenAs(text: string): readonly number[] | undefined {
    return this.printedAs(text) ?? this.bare.get(text)
  }

  meantBy(written: string): readonly number[] | undefined {
    const text = written.replace(/[“”„]/g, '"').replace(/^'(.*)'$/, '"$1"')
    const unquoted = /^"(.*)"$/s.exec(text)?.[1] ?? text
    const exact = this.writtenAs(written) ?? this.printedAs(text) ?? this.bare.get(unquoted) ?? this.numbered(text)
    const near = exact ?? this.shownInAnyCase.get(folded(inOneOrder(text))) ?? this.bareInAnyCase.get(folded(unquoted))
    const texts = new Set(near?.map((code) => show(this.values.get(code))))
    if (!exact && texts.size > 1) throw new Ambiguity(`may mean ${[...texts].join(' or ')}. Write one of those`)
    return near
  }

  private numbered(text: string): readonly number[] | undefined {
    const number = numberIn(text, this.delimiter)
    return number === undefined ? undefined : (this.shown.get(show(number)) ?? this.shown.get(`${number}n`))
  }
}
