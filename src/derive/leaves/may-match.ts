// The engine tries one way through a pattern at a time, so /^(\w+-?)*$/ takes years to refuse a sentence. This follows
// all the ways at once, as the positions that they have reached. What it cannot follow is taken to match.
//
//   /^(a+)*$/ on "aaa!"   after (a+)*   0 in 1 way, 1 in 1 way, 2 in 2 ways, 3 in 4 ways
//                         after $       none

import type { AST } from '@eslint-community/regexpp'
import { type Piece, testsIn, treeOf } from './patterns.js'

/** For each position that is reached, in how many ways. */
type Ways = Map<number, number>

const LINE_BREAK = /[\n\r\u2028\u2029]/

/** Steps are counted on only so many of the first characters, as counting can take the cube of that. */
const MOST_COUNTED = 160

/** False only for a text that the pattern does not match. */
export function mayMatch(pattern: RegExp, text: string): boolean {
  const tree = followableTreeOf(pattern)
  return !tree || new Walk(pattern, text).from(tree).size > 0
}

/** True only if trying every way through a pattern takes more than about so many steps. */
export function hasMoreSteps(pattern: RegExp, text: string, most: number): boolean {
  const tree = followableTreeOf(pattern)
  const walk = new Walk(pattern, text.slice(0, MOST_COUNTED), most)
  if (tree) walk.from(tree)
  return walk.steps > most
}

const followableTreeOf = (pattern: RegExp): AST.Pattern | undefined =>
  pattern.flags.includes('v') ? undefined : treeOf(pattern)

class Walk {
  steps = 0
  private readonly characters: readonly string[]

  /** With `mostSteps` it counts every way, and gives up past that. Without, it goes on from each position only once. */
  constructor(
    private readonly pattern: RegExp,
    text: string,
    private readonly mostSteps?: number,
  ) {
    this.characters = pattern.unicode ? [...text] : text.split('')
  }

  from(tree: AST.Pattern): Ways {
    return this.after(tree, this.pattern.sticky ? new Map([[0, 1]]) : this.everywhere())
  }

  private everywhere(): Ways {
    return new Map(Array.from({ length: this.characters.length + 1 }, (_, position) => [position, 1]))
  }

  private after(node: Piece, starts: Ways): Ways {
    if (starts.size === 0 || this.steps > (this.mostSteps ?? Number.POSITIVE_INFINITY)) return new Map()
    if (node.type === 'Backreference' || (node.type === 'Group' && node.modifiers))
      return this.atBest(this.everywhere())
    switch (node.type) {
      case 'Pattern':
      case 'Group':
      case 'CapturingGroup':
        return node.alternatives.map((alternative) => this.after(alternative, starts)).reduce(addTo, new Map())
      case 'Alternative':
        return node.elements.reduce((ways, element) => this.after(element, ways), starts)
      case 'Quantifier':
        return this.afterRepeat(node, starts)
      case 'Assertion':
        if (node.kind !== 'start' && node.kind !== 'end') return this.atBest(starts)
        return this.moved(starts, 0, (start) => this.isEdge(node.kind === 'start' ? start - 1 : start))
      default: {
        const test = testsIn(this.pattern)(node)
        return this.moved(starts, 1, (start) => start < this.characters.length && test.test(this.characters[start]))
      }
    }
  }

  /** Past what cannot be followed, a match is still possible, but no step is certain. */
  private atBest(ways: Ways): Ways {
    return this.mostSteps === undefined ? ways : new Map()
  }

  private afterRepeat({ element, min, max }: AST.Quantifier, starts: Ways): Ways {
    let latest = starts
    // More turns than there are characters could only match nothing.
    for (let turn = 0; turn < Math.min(min, this.characters.length + 1); turn++) latest = this.after(element, latest)
    const reached = new Map(latest)
    for (let turn = min; turn < max && latest.size > 0; turn++) {
      latest =
        this.mostSteps === undefined
          ? this.moved(this.after(element, latest), 0, (position) => !reached.has(position))
          : this.afterTurn(element, latest)
      addTo(reached, latest)
    }
    return reached
  }

  /** The engine takes no turn of a repeat that matches nothing. */
  private afterTurn(element: Piece, starts: Ways): Ways {
    const endsFrom = (start: [number, number]): Ways =>
      this.moved(this.after(element, new Map([start])), 0, (end) => end !== start[0])
    return Array.from(starts, endsFrom).reduce(addTo, new Map())
  }

  private moved(starts: Ways, distance: number, passes: (start: number) => boolean): Ways {
    const ends: Ways = new Map()
    for (const [start, ways] of starts) {
      this.steps += ways
      if (passes(start)) ends.set(start + distance, ways)
    }
    return ends
  }

  private isEdge(neighbour: number): boolean {
    const character: string | undefined = this.characters[neighbour]
    return character === undefined || (this.pattern.multiline && LINE_BREAK.test(character))
  }
}

function addTo(total: Ways, more: Ways): Ways {
  for (const [position, ways] of more) total.set(position, (total.get(position) ?? 0) + ways)
  return total
}
