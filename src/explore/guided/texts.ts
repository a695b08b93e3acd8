import type { Random } from '../../core/numbers/random.js'

// Blind changes to a text or a number.

export interface Stock {
  readonly random: Random
  /** A constant of the code, or something that it was seen to want. */
  word(): string
  number(): number
  /** A text from elsewhere in this row or in another. */
  text(): string
}

const CHANCES = { atEdgeOfWord: 0.5, oneLetter: 0.5 }

/** A position in a text, and often one between a word and what is not. */
export function positionIn(text: string, random: Random): number {
  const edges = random.chance(CHANCES.atEdgeOfWord)
    ? [0, text.length, ...Array.from(text.matchAll(/\b|(?<=\W)/g), ({ index }) => index)]
    : []
  return edges.length > 0 ? random.pick(edges) : random.below(text.length + 1)
}

export function inserted(text: string, piece: string, random: Random): string {
  const at = positionIn(text, random)
  return text.slice(0, at) + piece + text.slice(at)
}

type TextChange = (text: string, from: number, to: number, stock: Stock) => string

const TEXT_CHANGES: readonly TextChange[] = [
  (text, from, to, { random }) => text.slice(0, from) + text.slice(random.chance(CHANCES.oneLetter) ? from + 1 : to),
  // A closing tag repeats its opening one.
  (text, from, to, { random }) => inserted(text, text.slice(from, to), random),
  (text, from, to, stock) =>
    text.slice(0, from) + stock.word() + text.slice(stock.random.chance(CHANCES.oneLetter) ? from + 1 : to),
  (text, _, __, stock) => inserted(text, stock.word(), stock.random),
  (text, _, __, stock) => inserted(text, stock.word() + stock.word(), stock.random),
  (text, _, __, stock) => inserted(text, stock.text(), stock.random),
  (text, from, _, stock) =>
    [stock.text()].map((other) => text.slice(0, from) + other.slice(positionIn(other, stock.random)))[0],
  (text, from, _, stock) => {
    const { 0: digits = '', index = from } = stock.random.pick([...text.matchAll(/\d+/g)]) ?? {}
    const other = String(changedNumber(Number(digits), stock)).padStart(digits.length, '0')
    return text.slice(0, index) + other + text.slice(index + digits.length)
  },
]

export function changedText(text: string, stock: Stock): string {
  const [from, to] = [positionIn(text, stock.random), positionIn(text, stock.random)].sort((a, b) => a - b)
  return stock.random.pick(TEXT_CHANGES)(text, from, to, stock)
}

const SMALL = 12

export function changedNumber(number: number, stock: Stock): number {
  const { random } = stock
  const step = random.pick([1, -1])
  return random.pick([
    number + step,
    number + step,
    number + step * random.below(SMALL),
    number * 2 ** step,
    -number,
    random.below(SMALL),
    stock.number(),
    stock.number() + step,
  ])
}
