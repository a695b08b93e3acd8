// Stretching the first repeat of a pattern reaches only some lengths: `^(ab|cde)+$` then has none that is odd. So here
// each piece of a pattern keeps one match of every length that it can have.

import { charactersOf, type Piece, treeOf } from './patterns.js'

type ByLength = Map<number, string>

/** The work grows with the square of the length. */
const LONGEST = 2000
/** Without a maximum, a match is looked for this far past the minimum. */
const SLACK = 64

/** The shortest and the longest match within some lengths. Assertions and backreferences are passed over. */
export function matchesAtLengths(pattern: RegExp, minLength: number, maxLength = minLength + SLACK): string[] {
  const most = Math.min(maxLength, LONGEST)
  const only = (text: string): ByLength => new Map([[text.length, text]])

  function joined(heads: ByLength, tails: ByLength): ByLength {
    const all: ByLength = new Map()
    for (const [a, head] of heads)
      for (const [b, tail] of tails) if (a + b <= most && !all.has(a + b)) all.set(a + b, head + tail)
    return all
  }

  function repeated(element: ByLength, min: number, max: number): ByLength {
    let newest = only('')
    for (let count = 0; count < Math.min(min, most + 1); count++) newest = joined(newest, element)
    const all = new Map(newest)
    for (let count = min; count < max && newest.size > 0; count++) {
      newest = new Map([...joined(newest, element)].filter(([length]) => !all.has(length)))
      for (const [length, text] of newest) all.set(length, text)
    }
    return all
  }

  function matchesOf(node: Piece): ByLength {
    if (node.type === 'Assertion' || node.type === 'Backreference') return only('')
    if (node.type === 'Character') return only(String.fromCodePoint(node.value))
    if (node.type === 'Alternative') return node.elements.map(matchesOf).reduce(joined, only(''))
    if (node.type === 'Quantifier') return repeated(matchesOf(node.element), node.min, node.max)
    if ('alternatives' in node) return new Map(node.alternatives.flatMap((each) => [...matchesOf(each)]))
    return only(charactersOf(node, pattern.flags)[0] ?? '')
  }

  const tree = treeOf(pattern)
  const fitting = [...(tree && minLength <= most ? matchesOf(tree) : [])]
    .filter(([length]) => length >= minLength)
    .sort(([a], [b]) => a - b)
  return [...new Set([...fitting.slice(0, 1), ...fitting.slice(-1)].map(([, text]) => text))]
}
