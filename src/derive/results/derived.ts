import { ExhaustError } from '../../core/errors/errors.js'
import { counted } from '../../core/errors/limits.js'
import { unionOf } from '../../core/overlap/union.js'
import { emptiedBy } from '../../core/spaces/emptied.js'
import type { Layout } from '../../core/spaces/layout.js'
import { EMPTY, List } from '../../core/spaces/list.js'
import { product } from '../../core/spaces/product.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import type { Space } from '../../core/spaces/space.js'
import { sum } from '../../core/spaces/sum.js'
import { pathOf } from '../../core/values/path.js'
import { briefName, quote } from '../../core/values/show.js'
import type { Settings } from '../options/options.js'
import type { Aspect, Node, Reader, Shape } from '../shapes/shape.js'

/** A place that cannot be listed. Its `steps` start at the result that holds it, so that results can be reused. */
export interface Fault {
  readonly code: 'INVALID' | 'UNBOUNDED' | 'EMPTY'
  readonly steps: string
  readonly name: string
  readonly remedy: string
  /** The recursive type whose outermost occurrence this fault belongs to. */
  readonly recursion?: Shape
  /** A greater `maxDepth` may mend it. */
  readonly needsDepth?: boolean
  /** It is a class or a brand. A list that need not be whole does without it, where a value can. */
  readonly isUnmade?: boolean
}

/** A part that the schema allows, and for which no value was found. Its `steps` are as those of a fault. */
export interface Gap {
  readonly steps: string
  readonly what: string
  /** For a member of a union: the same wherever the member is merged with something else at one place. */
  readonly key?: string
  /**
   * For a gap that a search has yet to be made for: the kind of value that would fill it, if not any. One that keywords
   * leave is not reported, as they often rule a kind out on purpose.
   */
  readonly sought?: { readonly kind?: string; readonly isImplied?: boolean }
}

/** What a part of a schema yields. Faults are gathered, not thrown, so that one error can name them all. */
export interface Derived {
  /** Where there are faults, a stand-in that is empty only if the part is. */
  readonly space: Space
  readonly faults: readonly Fault[]
  readonly gaps: readonly Gap[]
  /** Something in it was sampled, bounded or overridden. */
  readonly narrowed: boolean
  /** `maxDepth` cut something in it short. */
  readonly truncated: boolean
}

/** A step of the derivation. It yields the work for each part, and `perform` sends it the result. */
export interface Work<Result = Derived> extends Generator<Work, Result, Derived> {}

/** What the code for one kind of shape may ask of the derivation around it. */
export interface Context {
  readonly settings: Settings
  readonly read: Reader
  readonly aspect: Aspect
  /** The values that satisfy all `nodes`, at this place. */
  here(nodes: readonly Node[]): Work
  /** The inputs that they all decode. */
  inputs(nodes: readonly Node[]): Work
  /** The values that satisfy all `nodes`, one `step` further down. */
  part(step: string, nodes: readonly Node[]): Work
  /** On demand: the edges of all `nodes`, at this place. */
  atEdges(nodes: readonly Node[]): Work
  /** The key that this place stands at, as constants know it. */
  readonly name: string
  /** The values of a node with no option applied. */
  plain(node: Node): Work
}

const MAX_FAULTS = 20_000

export const exact = (space: Space): Derived => ({ space, faults: [], gaps: [], narrowed: false, truncated: false })

export const NOTHING: Derived = exact(EMPTY)

export function faulty(
  code: Fault['code'],
  name: string,
  remedy: string,
  more?: Pick<Fault, 'recursion' | 'needsDepth' | 'isUnmade'>,
): Derived {
  return {
    ...exact(new List([Symbol('stand-in')])),
    faults: [{ code, steps: '', name, remedy, ...more }],
    narrowed: true,
  }
}

/** A space built from `parts`. If it is empty, their faults no longer matter. */
export function builtFrom(space: Space, parts: readonly Derived[]): Derived {
  return {
    space,
    faults:
      space.size === 0n
        ? []
        : gather(
            parts.map(({ faults }) => faults),
            ({ name, remedy }) => `${name}\n${remedy}`,
          ),
    gaps: gather(
      parts.map(({ gaps }) => gaps),
      ({ what, key }) => `${what}\n${key}`,
    ),
    narrowed: parts.some((part) => part.narrowed),
    truncated: parts.some((part) => part.truncated),
  }
}

export function productOf(layout: Layout, parts: readonly Derived[]): Derived {
  const empty = parts.filter(({ space, truncated }) => space.size === 0n && !truncated)
  if (empty.length > 0) return exact(emptiedBy(empty.map(({ space }) => space)))
  return builtFrom(
    product(
      layout,
      parts.map(({ space }) => space),
    ),
    parts,
  )
}

/** A collection that `maxLength` has cut short. With no room for elements, their faults do not matter. */
export function bounded(space: Space, maxLength: number, elements: readonly Derived[]): Derived {
  return {
    ...builtFrom(withCaveats(space, [{ kind: 'maxLength', limit: maxLength }]), maxLength > 0 ? elements : []),
    narrowed: true,
  }
}

export function unite(members: readonly Derived[]): Derived {
  const spaces = members.map(({ space }) => space)
  // Parts that are yet to be derived cannot be compared. Whoever draws from them drops the repeats.
  return builtFrom(spaces.some(({ isOnDemand }) => isOnDemand) ? sum(spaces) : unionOf(spaces), members)
}

export function* beneath(step: string, part: Work): Work {
  return lowered(step, yield part)
}

/** A result with `steps` put before the paths of its faults and gaps. */
export function lowered(steps: string, derived: Derived): Derived {
  const lower = <T extends { steps: string }>(each: T): T => ({ ...each, steps: steps + each.steps })
  return { ...derived, faults: derived.faults.map(lower), gaps: derived.gaps.map(lower) }
}

export const mayBeLeftOut = ({ code, isUnmade }: Fault): boolean => code === 'EMPTY' || isUnmade === true

/** Whether no value was found for a part, though it may have some. */
export const isUnfound = ({ faults }: Derived): boolean => faults.length > 0 && faults.every(mayBeLeftOut)

/** For a part that a value can do without: at edges, finding no value for it leaves a gap and is no fault. */
export function orGap(derived: Derived, gap: Gap, { mode }: Settings): Derived {
  return mode?.kind === 'edges' && isUnfound(derived) ? { ...NOTHING, narrowed: true, gaps: [gap] } : derived
}

function gather<T extends { readonly steps: string }>(
  lists: readonly (readonly T[])[],
  textOf: (each: T) => string,
): T[] {
  const all = new Map<string, T>()
  for (const list of lists)
    for (const each of list) if (all.size < MAX_FAULTS) all.set(`${each.steps}\n${textOf(each)}`, each)
  return [...all.values()]
}

const HEADLINES = {
  INVALID: (places: string, noun: string) => `The options do not fit the ${noun} at ${places}:`,
  UNBOUNDED: (places: string, noun: string) =>
    `The ${noun} is not finite at ${places}. explore(${noun}) and boundaries(${noun}) choose values with no options. To list them all, bound it with exhaust(${noun}, options):`,
  EMPTY: (places: string, noun: string) => `The ${noun} is left with no value at ${places}:`,
}

/** No value lies within `maxDepth`. */
export class TooShallow extends ExhaustError {}

/** Throws for the gravest kind of fault, naming every place that has it. `noun` is the user's word for a schema. */
export function refuseFaults(all: readonly Fault[], noun: string): void {
  for (const code of ['INVALID', 'UNBOUNDED', 'EMPTY'] as const) {
    const faults = all.filter((fault) => fault.code === code)
    if (faults.length === 0) continue
    const paths = [...new Set(faults.map(({ steps }) => pathOf(steps)))]
    const lines = faults.map(
      ({ steps, name, remedy }) =>
        `  ${pathOf(steps) || '(root)'}: ${briefName(name)} ${remedy.replaceAll('NOUN', noun).replace('PATH', () => quote(pathOf(steps)))}`,
    )
    const places = `${all.length >= MAX_FAULTS ? 'at least ' : ''}${counted(paths.length, 'path')}`
    const anywhere =
      code === 'INVALID' ? [] : [`The options paths and overrides give values to one place or one ${noun}.`]
    const Refusal = code === 'EMPTY' && faults.some(({ needsDepth }) => needsDepth) ? TooShallow : ExhaustError
    const headline = faults.every(({ isUnmade }) => isUnmade)
      ? `No value can be made at ${places}:`
      : HEADLINES[code](places, noun)
    throw new Refusal(code, [headline, ...new Set(lines), ...anywhere].join('\n'), paths)
  }
}
