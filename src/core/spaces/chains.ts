// `traverse` and `sequenceS` wrap each step around the last, though nothing in their values is nested. So a long chain of
// maps and tuples is rewritten as one map of one tuple, whose values and order are the same:
//
//   map(tuple(map(a, f), b), g)   becomes   map(tuple(a, b), the steps: next, f, next, tuple of 2, g)

import { counted, limits, overLimit } from '../errors/limits.js'
import { contentsIn } from '../values/substitute.js'
import { TUPLE } from './layout.js'
import { Mapped, type Transform } from './mapped.js'
import { isProduct, product } from './product.js'
import type { Space } from './space.js'

/** On a stack of values: push the next part, apply a function to the top, or gather so many into a tuple. */
type Step = 'next' | Transform | number

/** A shorter chain stays as it was written. */
const LONGEST_KEPT = 64

const stepsOf = new WeakMap<Space, readonly Step[]>()

/** The spaces that a link of a chain is made of, or `undefined` for any other space. */
function linksIn(space: Space): readonly Space[] | undefined {
  if (space.caveats.length > 0) return undefined
  if (space instanceof Mapped) return space.inverse ? undefined : [space.inner]
  return isProduct(space) && space.layout === TUPLE && space.width === 2 ? space.parts : undefined
}

function isLongChain(space: Space, length = LONGEST_KEPT): boolean {
  if (space.depth < length) return false
  return length === 0 || (linksIn(space)?.some((link) => isLongChain(link, length - 1)) ?? false)
}

/** `space`, in a form whose depth does not grow with the length of its chain. */
export function unchained(space: Space): Space {
  if (space.size === 0n || !isLongChain(space)) return space
  const parts: Space[] = []
  const steps: Step[] = []
  const add = (link: Space): void => {
    const known = stepsOf.get(link)
    const links = linksIn(link)
    if (known && links) {
      for (const [, part] of links[0].children()) parts.push(part)
      for (const step of known) steps.push(step)
    } else if (links) {
      links.forEach(add)
      steps.push(link instanceof Mapped ? link.transform : links.length)
    } else {
      parts.push(link)
      steps.push('next')
    }
  }
  add(space)
  if (steps.length > limits.stepsOfChain) {
    const need = `A chain of map and ap has ${counted(steps.length, 'step')}`
    throw overLimit(need, limits.stepsOfChain, 'It cannot be raised. Use one tuple() or arrayOf().')
  }
  const flat = new Mapped(product(TUPLE, parts), (values) => run(steps, contentsIn(values)))
  stepsOf.set(flat, steps)
  return flat
}

function run(steps: readonly Step[], parts: readonly unknown[]): unknown {
  const stack: unknown[] = []
  let next = 0
  for (const step of steps) {
    if (step === 'next') stack.push(parts[next++])
    else stack.push(typeof step === 'number' ? stack.splice(-step) : step(stack.pop()))
  }
  return stack[0]
}
