// The engine tries one way through a pattern at a time, so /^(\w+-?)*$/ takes years to refuse a sentence. This follows
// all the ways at once, as the set of positions that they have reached. What it cannot follow is taken to match.

import type { AST } from '@eslint-community/regexpp'
import { type Piece, testsIn, treeOf } from './patterns.js'

type Positions = readonly number[]

const LINE_BREAK = /[\n\r\u2028\u2029]/

/** False only for a text that the pattern does not match. */
export function mayMatch(pattern: RegExp, text: string): boolean {
  const tree = treeOf(pattern)
  if (!tree || pattern.flags.includes('v')) return true
  const characters = pattern.unicode ? [...text] : text.split('')
  const everywhere = Array.from({ length: characters.length + 1 }, (_, position) => position)
  const isEdge = (neighbour: string | undefined): boolean =>
    neighbour === undefined || (pattern.multiline && LINE_BREAK.test(neighbour))

  function after(node: Piece, starts: Positions): Positions {
    if (starts.length === 0) return starts
    if (node.type === 'Backreference' || (node.type === 'Group' && node.modifiers)) return everywhere
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup':
        return [...new Set(node.alternatives.flatMap((alternative) => after(alternative, starts)))]
      case 'Alternative':
        return node.elements.reduce((positions, element) => after(element, positions), starts)
      case 'Quantifier':
        return afterRepeat(node, starts)
      case 'Assertion':
        if (node.kind !== 'start' && node.kind !== 'end') return starts
        return starts.filter((start) => isEdge(characters[node.kind === 'start' ? start - 1 : start]))
      default: {
        const test = testsIn(pattern)(node)
        return starts.filter((start) => start < characters.length && test.test(characters[start])).map((at) => at + 1)
      }
    }
  }

  function afterRepeat({ element, min, max }: AST.Quantifier, starts: Positions): Positions {
    let latest = starts
    // More turns than there are characters could only match nothing.
    for (let turn = 0; turn < Math.min(min, everywhere.length); turn++) latest = after(element, latest)
    const reached = new Set(latest)
    for (let turn = min; turn < max && latest.length > 0; turn++) {
      latest = after(element, latest).filter((position) => !reached.has(position))
      for (const position of latest) reached.add(position)
    }
    return [...reached]
  }

  return after(tree, everywhere).length > 0
}
