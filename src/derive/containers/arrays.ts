import type { Bounds } from '../../core/errors/arguments.js'
import { once } from '../../core/memo.js'
import { Filter } from '../../core/spaces/filter.js'
import { TUPLE } from '../../core/spaces/layout.js'
import { ofLengths } from '../../core/spaces/lengths.js'
import { isList } from '../../core/spaces/list.js'
import { unchanged } from '../../core/spaces/mapped.js'
import { OpenArrays } from '../../core/spaces/open-ended.js'
import { product } from '../../core/spaces/product.js'
import { isRange } from '../../core/spaces/range.js'
import { withoutRepeatsOf } from '../../core/spaces/selections.js'
import { Opacity, type Space } from '../../core/spaces/space.js'
import { sum } from '../../core/spaces/sum.js'
import { copy } from '../../core/values/plain-data.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { endsOf } from '../leaves/bisection.js'
import type { Test } from '../leaves/leaves.js'
import type { Settings } from '../options/options.js'
import type { Work } from '../results/derived.js'
import { bounded, builtFrom, type Context, faulty, NOTHING, orGap, productOf } from '../results/derived.js'
import { ELEMENT } from '../results/missing.js'
import { ownedList, probesOf } from '../results/probes.js'
import { all } from '../results/work.js'
import { mergeDeclared } from '../shapes/declared.js'
import type { Lengths, Node, ShapeOf } from '../shapes/shape.js'

/** Without the option `maxLength`, the edges of an array take in each length up to this many. */
export const DEFAULT_LENGTH = 2

/** An array of finite elements with a declared maximum up to this comes whole. A longer one has one value at that length. */
const WHOLE_LENGTH = 16
const MAX_LONGEST = 10_000

/** How far a refinement is asked for the lengths that it takes. */
const LENGTHS_PROBED = [0, 1, 2, 3, 4, 5, 6, 8, 10, 16, 32, 64, 128].map(BigInt)

/** Among no more elements than this, arrays without repeats are counted by arithmetic. */
const MAX_ARRANGED = 1000

/** The arrays that satisfy all `shapes`. `test` is what they will have to pass, which may ask for a length. */
export function* mergeArrays(
  shapes: readonly ShapeOf<'array'>[],
  name: string,
  test: Test | undefined,
  context: Context,
): Work {
  const { settings } = context
  const declared = mergeDeclared(shapes)
  const { minLength = 0 } = declared
  if (minLength > (declared.maxLength ?? minLength)) return NOTHING
  const width = Math.min(
    Math.max(...shapes.map(({ prefix = [] }) => prefix.length)),
    declared.maxLength ?? Number.POSITIVE_INFINITY,
  )
  const nodesAt = (position: number): Node[] =>
    shapes.flatMap(({ prefix, element }) => [prefix?.[position] ?? element]).filter(Boolean)
  const prefix = yield* all(Array.from({ length: width }, (_, i) => context.part(`[${i}]`, nodesAt(i))))
  if (minLength === width && declared.maxLength === width && !shapes.some(({ isUnique }) => isUnique))
    return productOf(TUPLE, prefix)

  const anyElement = declared.maxLength === width ? NOTHING : yield context.part('[]', nodesAt(width))
  const element = minLength > width ? anyElement : orGap(anyElement, { steps: '[]', what: ELEMENT }, settings)
  const arrays = new Arrays(
    prefix.map(({ space }) => space),
    element.space,
    shapes.some(({ isUnique }) => isUnique),
  )
  const parts = [...prefix, element]
  if (settings.mode?.kind === 'on demand')
    return builtFrom(arrays.onDemand(lengthsOnDemand(declared, width, settings)), parts)
  if (element.faults.length > 0 && declared.maxLength !== undefined) return builtFrom(arrays.between(0, 0), parts)
  const natural = mergeDeclared([declared, { maxLength: arrays.longest }])
  if (
    settings.mode?.kind === 'by size' &&
    settings.maxLength === undefined &&
    (natural.maxLength ?? Number.POSITIVE_INFINITY) > width
  )
    return builtFrom(arrays.openEnded(minLength, natural.maxLength), parts)
  const allowed =
    settings.mode?.kind === 'edges' && test && parts.every(({ faults }) => faults.length === 0)
      ? mergeDeclared([natural, lengthsTakenBy(test, arrays)])
      : natural
  const lengths = lengthsFor(allowed, width, element.narrowed, settings)
  if (!lengths) return builtFrom(arrays.between(0, 1), [faulty('UNBOUNDED', name, 'needs maxLength'), ...parts])

  const { min, max, longest } = lengths
  const example = longest === undefined ? undefined : arrays.example(longest)
  const space = example ? sum([arrays.between(min, max), ownedList([example])]) : arrays.between(min, max)
  return max === allowed.maxLength ? builtFrom(space, parts) : bounded(space, max, parts)
}

/** The lengths to list, and one more at which there is a single value. `undefined` if nothing bounds them. */
export function lengthsFor(
  allowed: Lengths,
  width: number,
  isNarrowed: boolean,
  settings: Settings,
): (Bounds & { longest?: number }) | undefined {
  const { minLength: min = 0, maxLength: declaredMax = Number.POSITIVE_INFINITY } = allowed
  const isWhole = settings.mode?.kind !== 'edges' || (declaredMax <= WHOLE_LENGTH && !isNarrowed)
  const wanted = settings.maxLength ?? (isWhole ? declaredMax : (settings.defaultLength ?? DEFAULT_LENGTH) + width)
  const max = Math.min(Math.max(wanted, min, width), declaredMax)
  if (max === Number.POSITIVE_INFINITY) return undefined
  const hasLongest =
    settings.mode?.kind === 'edges' &&
    settings.maxLength === undefined &&
    declaredMax > max &&
    declaredMax <= MAX_LONGEST
  return { min, max, longest: hasLongest ? declaredMax : undefined }
}

/** On demand, the option `maxLength` is a cap on the lengths that a schema allows. */
export function lengthsOnDemand(
  { minLength: min = 0, maxLength = Number.POSITIVE_INFINITY }: Lengths,
  width: number,
  settings: Settings,
): Bounds {
  return { min, max: Math.min(maxLength, Math.max(settings.maxLength ?? maxLength, min, width)) }
}

/** A test may refuse the examples for what they hold, so only an end next to lengths that it takes is believed. */
function lengthsTakenBy(test: Test, arrays: Arrays): Lengths {
  const takes = (length: bigint): boolean => {
    const example = length >= 0n && arrays.example(Number(length))
    return Boolean(example) && test(example)
  }
  // Long arrays of large elements are slow to test, so they are only tried where short ones are refused.
  if (!arrays.hasListedElements && takes(BigInt(DEFAULT_LENGTH))) return { minLength: Number(takes(1n) && !takes(0n)) }
  const { accepted, low, high } = endsOf(
    takes,
    LENGTHS_PROBED.filter((length) => arrays.hasListedElements || length <= FEW_ELEMENTS),
  )
  const isRun = accepted.length > 0 && accepted[0] > DEFAULT_LENGTH
  const needsSome = low === 1n && accepted.includes(2n)
  return {
    minLength: isRun || needsSome ? Number(low) : undefined,
    maxLength: high !== undefined && high > DEFAULT_LENGTH && high > arrays.variety ? Number(high) : undefined,
  }
}

/** How many different elements go into an example, where they are listed and where they are not. */
const VARIETY = 128
const FEW_ELEMENTS = 6

class Arrays {
  /** The greatest length that there are elements for, if there is one. */
  readonly longest: number | undefined
  /** One for each place in the prefix, then some for the other elements. */
  private readonly examples = once(() => [
    ...this.prefix.map((space) => [...probesOf(space, 1)]),
    [...probesOf(this.element, this.hasListedElements ? VARIETY : FEW_ELEMENTS)],
  ])

  constructor(
    private readonly prefix: readonly Space[],
    private readonly element: Space,
    private readonly isUnique: boolean,
  ) {
    const { size } = element
    const gap = prefix.findIndex((part) => part.size === 0n)
    const isLimited = size === 0n || (isUnique && size !== undefined && size <= MAX_ARRANGED)
    if (gap >= 0) this.longest = gap
    else if (isLimited) this.longest = prefix.length + Number(size)
  }

  get hasListedElements(): boolean {
    return isList(this.element) || isRange(this.element)
  }

  /** Past this length an example repeats itself. */
  get variety(): number {
    const { length } = this.examples()[this.prefix.length]
    return this.isUnique || length >= VARIETY ? 0 : length
  }

  example(length: number): unknown[] | undefined {
    const examples = this.examples()
    const rest = examples[this.prefix.length]
    if (
      length > (this.longest ?? length) ||
      (this.isUnique && length > rest.length) ||
      (length > this.prefix.length && rest.length === 0)
    )
      return undefined
    const items = Array.from({ length }, (_, i) =>
      copy(i < this.prefix.length ? examples[i][0] : rest[i % rest.length]),
    )
    return this.isUnique && !hasNoRepeats(items) ? undefined : items
  }

  between(min: number, max: number): Space {
    const { prefix, element, isUnique } = this
    const isArranged =
      isUnique && prefix.length === 0 && element.opacity === Opacity.clear && element.count() <= MAX_ARRANGED
    if (prefix.length === 0 && !isArranged) return this.checked(ofLengths(TUPLE, element, { min, max }))
    const members = Array.from({ length: Math.max(max - min + 1, 0) }, (_, extra) =>
      isArranged
        ? withoutRepeatsOf(element, min + extra)
        : product(
            TUPLE,
            Array.from({ length: min + extra }, (_, i) => prefix[i] ?? element),
          ),
    )
    return isArranged ? sum(members, members, [['[]', element]]) : this.checked(sum(members))
  }

  onDemand(lengths: Bounds): Space {
    const space = new OpenArrays(this.prefix, this.element, lengths, this.isUnique ? unchanged : undefined)
    space.isOnDemand = true
    return space
  }

  openEnded(min: number, max: number | undefined): Space {
    return this.checked(new OpenArrays(this.prefix, this.element, { min, max: max ?? Number.POSITIVE_INFINITY }))
  }

  private checked(space: Space): Space {
    return this.isUnique && space.size !== 0n ? new Filter(space, hasNoRepeats) : space
  }
}

const hasNoRepeats = (items: unknown): boolean => Array.isArray(items) && withoutRepeats(items).length === items.length
