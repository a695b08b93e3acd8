import { counted, limits, overLimit, tooDeep } from '../../core/errors/limits.js'
import { memoize } from '../../core/memo.js'
import { identityOf, sameValue } from '../../core/values/equality.js'
import { append } from '../../core/values/value-map.js'
import { nodesIn, type Reader, type Shape } from '../shapes/shape.js'

/** Two recursive types of one name count as one if they agree through this many unfoldings. */
const UNFOLDINGS_COMPARED = 16

/** How often each recursive type occurs on the path that is being derived. */
export class Recursions {
  private readonly families = new Map<Shape, Shape>()
  private readonly familiesByName = new Map<string, Shape[]>()
  private readonly unfolded = new Set<Shape>()
  private readonly depths = new Map<Shape, number>()
  /** How many occurrences, of any type, are on the path. */
  total = 0
  /** Under `bySize`: the types that are being derived, outermost first. */
  readonly open: Shape[] = []

  constructor(private readonly read: Reader) {}

  /**
   * The first recursion seen of this one's type. Identity will not do, as a function that returns a recursive
   * codec makes a new one at every level; nor will the name, as names collide.
   */
  familyOf(shape: Shape): Shape {
    let family =
      this.families.get(shape) ?? this.familiesByName.get(shape.name)?.find((other) => this.alike(shape, other))
    if (!family) {
      family = shape
      append(this.familiesByName, shape.name, shape)
    }
    this.families.set(shape, family)
    return family
  }

  /**
   * The recursion whose values can stand for this one's. A family shares a depth, but not its values: two lists of one
   * structure may differ in their bounds. So only a type that is made anew at every level is taken for one around it.
   */
  typeOf(shape: Shape): Shape {
    if (this.refersToItself(shape)) return shape
    return (
      this.open.findLast((other) => !this.refersToItself(other) && this.alike(shape, other, declaredSurfaceOf)) ?? shape
    )
  }

  private readonly refersToItself = memoize((shape: Shape): boolean => {
    const below = new Set(nodesIn(shape).map((node) => this.read(node)))
    let unfoldings = 0
    for (const inner of below) {
      if (inner === shape) return true
      if (inner.kind === 'recursion' && ++unfoldings > UNFOLDINGS_COMPARED) continue
      for (const node of nodesIn(inner)) below.add(this.read(node))
    }
    return false
  })

  depthOf(family: Shape): number {
    return this.depths.get(family) ?? 0
  }

  /** Goes into an occurrence, or back out of it. */
  move(family: Shape, by: 1 | -1): void {
    this.total += by
    if (this.total > limits.nesting) throw tooDeep()
    this.depths.set(family, this.depthOf(family) + by)
  }

  private alike(first: Shape, second: Shape, surface = surfaceOf): boolean {
    const pairs = [[first, second]]
    const compared = new Set<string>()
    let unfoldings = 0
    for (const [a, b] of pairs) {
      const key = `${identityOf(a)} ${identityOf(b)}`
      if (a === b || compared.has(key)) continue
      compared.add(key)
      if (!sameValue(surface(a), surface(b))) return false
      if (a.kind === 'recursion' && ++unfoldings > UNFOLDINGS_COMPARED) continue
      if (a.kind === 'recursion' && this.unfolded.add(a).size > limits.alternatives) throw endlessUnfolding(a.name)
      const theirs = nodesIn(b)
      for (const [i, node] of nodesIn(a).entries()) pairs.push([this.read(node), this.read(theirs[i])])
    }
    return true
  }
}

function endlessUnfolding(name: string): Error {
  const need = `${name} is made anew at every level, which takes at least ${counted(limits.alternatives + 1, 'codec')}`
  return overLimit(need, limits.alternatives, 'It cannot be raised. Lower maxDepth, or let the codec refer to itself.')
}

/** What can be compared of a shape without looking into its parts. */
function surfaceOf(shape: Shape): unknown[] {
  if (shape.kind === 'listed') return [shape.kind, shape.values]
  if (shape.kind === 'struct') return [shape.kind, shape.properties.map(({ key, optional }) => [key, optional])]
  if (shape.kind === 'array') return [shape.kind, shape.prefix?.length, shape.minLength, shape.maxLength]
  if ('members' in shape) return [shape.kind, shape.members.length]
  return shape.kind === 'sampled' || shape.kind === 'recursion' ? [shape.kind, shape.name] : [shape.kind]
}

const declaredSurfaceOf = (shape: Shape): unknown[] => [surfaceOf(shape), 'declared' in shape && shape.declared]
