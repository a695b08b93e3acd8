import { hasConstraint, relaxed } from '../../core/choices/relaxed.js'
import { memoize } from '../../core/memo.js'
import { distinct } from '../../core/spaces/filter.js'
import { isList } from '../../core/spaces/list.js'
import { Mapped, unchanged } from '../../core/spaces/mapped.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import { slice } from '../../core/spaces/slice.js'
import { sameValue } from '../../core/values/equality.js'
import { copy } from '../../core/values/plain-data.js'
import { freshCopy, hasDecodedInstances, rememberDecoding } from '../../core/values/twins.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import type { Test } from '../leaves/leaves.js'
import type { Settings } from '../options/options.js'
import { mergeDeclared } from '../shapes/declared.js'
import { nodeFor } from '../shapes/nodes.js'
import type { Declared, Node, ShapeOf } from '../shapes/shape.js'
import type { Context, Derived, Work } from './derived.js'
import { listOf, ownedList, probesOf } from './probes.js'
import { probed } from './refinements.js'

/** So many values are converted at once, which shows for certain whether two give the same. More are only probed. */
const MAX_CONVERTED = 20_000
const CONVERSION_PROBES = 200

/** A conversion with no more results than this is simply their list. */
const MAX_RESULTS_LISTED = 16

type Convert = (value: unknown) => [unknown] | []

/** What `convert` makes of the values of `derived`, all of which it takes, without repeats. */
export function converted(derived: Derived, convert: Convert, { mode }: Settings): Derived {
  const { space } = derived
  if (derived.faults.length > 0 || space.size === 0n) return derived
  const transform = (value: unknown): unknown => convert(value)[0]
  if (space.isOnDemand) return { ...derived, space: new Mapped(space, transform) }
  if (mode?.kind === 'by size' && space.size === undefined)
    return { ...derived, space: distinct(new Mapped(space, transform)) }

  const isSmall = relaxed(space).count() <= MAX_CONVERTED
  const inputs = isSmall
    ? listOf(space)
    : withoutRepeats([
        ...probesOf(space, CONVERSION_PROBES),
        ...listOf(slice(relaxed(space), 0n, hasConstraint(space) ? 0n : BigInt(CONVERSION_PROBES))),
      ])
  const outputs = inputs.map((input) => transform(freshCopy(input)))
  const isIdentity = outputs.every((output, i) => sameValue(output, inputs[i]))
  // What a transform does to the private fields of an instance cannot be seen.
  const isKnownInFull = isSmall && !inputs.some(hasDecodedInstances)
  if (isIdentity)
    return isKnownInFull ? derived : { ...derived, space: new Mapped(space, transform, unchanged, space.sort) }

  const different = withoutRepeats(outputs)
  for (const [i, output] of outputs.entries()) rememberDecoding(output, () => transform(freshCopy(inputs[i])))
  const hasRepeats = different.length < outputs.length
  if (isSmall && (hasRepeats || different.length <= MAX_RESULTS_LISTED || isList(space)))
    return { ...derived, space: withCaveats(ownedList(different), space.caveats) }
  // Dropping repeats takes a scan, which a space of edges is far too large for.
  if (hasRepeats && mode?.kind === 'edges' && derived.narrowed) return probed(derived, different)
  // A map keeps the choices of its input, for `covering` to combine.
  const mapped = new Mapped(space, transform)
  return { ...derived, space: hasRepeats ? distinct(mapped) : mapped }
}

/** What the results of a conversion must satisfy besides. */
export interface Demands {
  readonly test: Test
  readonly declared: Declared
}

export function* fromConversion(shape: ShapeOf<'conversion'>, context: Context, demands?: Demands): Work {
  const { base, convert, instead } = shape
  if (instead && (yield context.plain(base)).faults.length > 0) return yield context.here([instead])
  const { mode, readsFullerShapes } = context.settings
  const inputs =
    demands && (mode?.kind === 'edges' || readsFullerShapes) ? convertibleTo(shape, demands) : convertibleOf(shape)
  const derived = yield (shape.isOfInputs ? context.inputs : context.here)([inputs])
  if (shape.invert && derived.space.isOnDemand)
    return { ...derived, space: new Mapped(derived.space, (value) => convert(value)[0], shape.invert) }
  // A value has other ways of being written than the one that is found.
  return converted({ ...derived, narrowed: derived.narrowed || Boolean(shape.isOfInputs) }, convert, context.settings)
}

/** As a refinement of the base, the test guides the search for its edges. Bounds carry over only as hints. */
function convertibleTo({ name, base, convert, declared = {} }: ShapeOf<'conversion'>, demands?: Demands): Node {
  return nodeFor(name, {
    kind: 'refinement',
    base,
    test: (value) => convert(copy(value)).some((result) => demands?.test(result) ?? true),
    declared: mergeDeclared([
      declared,
      { hints: demands?.declared.hints, examples: demands?.declared.examples, outcomeOf: demands?.declared.outcomeOf },
    ]),
    isPrecaution: true,
  })
}

const convertibleOf = memoize((shape: ShapeOf<'conversion'>): Node => convertibleTo(shape))
