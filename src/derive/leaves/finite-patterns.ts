import type { AST } from '@eslint-community/regexpp'
import { charactersOf, type Piece, treeOf } from './patterns.js'

/** `undefined` where there are too many. */
type Listed = string[] | undefined

/** Every string that a pattern might match, if it is anchored at both ends and they are no more than `most`. */
export function allMatches(pattern: RegExp, most: number): string[] | undefined {
  const tree = treeOf(pattern)
  if (!tree || /[imv]/.test(pattern.flags) || !isAnchored(tree, 'start') || !isAnchored(tree, 'end')) return undefined
  const joined = (lists: Listed[]): Listed => {
    // Most patterns have too many matches, so they are counted before any is written out.
    let count = 1
    const fits = (list: Listed): list is string[] => {
      count *= list?.length ?? Number.NaN
      return count <= most
    }
    return lists.every(fits)
      ? lists.reduce((heads, tails) => heads.flatMap((head) => tails.map((tail) => head + tail)), [''])
      : undefined
  }
  const united = (lists: Listed[]): Listed => {
    const all = lists.every((list) => list !== undefined) ? [...new Set(lists.flat())] : undefined
    return all && all.length <= most ? all : undefined
  }
  const list = (node: Piece | AST.CharacterClassElement): Listed => {
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup':
        return united(node.alternatives.map(list))
      case 'Alternative':
        return joined(node.elements.map(list))
      case 'Quantifier': {
        if (node.max > MAX_REPEATS_LISTED) return undefined
        const single = list(node.element)
        const run = (length: number): Listed => joined(new Array<Listed>(length).fill(single))
        const longest = run(node.max)
        return longest && united([...Array.from({ length: node.max - node.min }, (_, i) => run(node.min + i)), longest])
      }
      case 'Character':
        return [String.fromCodePoint(node.value)]
      case 'CharacterClassRange':
        return node.max.value - node.min.value < most
          ? Array.from({ length: node.max.value - node.min.value + 1 }, (_, i) =>
              String.fromCodePoint(node.min.value + i),
            )
          : undefined
      case 'CharacterClass':
        return node.negate ? undefined : united(node.elements.map(list))
      case 'CharacterSet':
        return (node.kind === 'digit' || node.kind === 'word') && !node.negate
          ? charactersOf(node, '').toSorted()
          : undefined
      case 'Assertion':
        return ['']
      default:
        return undefined
    }
  }
  return list(tree)
}

const MAX_REPEATS_LISTED = 100

function isAnchored(node: Piece | undefined, end: 'start' | 'end'): boolean {
  if (node?.type === 'Assertion') return node.kind === end
  if (!node || !('alternatives' in node)) return false
  return node.alternatives.every(({ elements }) => isAnchored(elements.at(end === 'start' ? 0 : -1), end))
}
