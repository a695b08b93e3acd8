// A custom codec has no structure to read, but guesses at one cost nothing: the codec has the last word on each value.
// For `optionFromNullable(t.type({ on: t.boolean }))`:
//
//   as a leaf   it takes null, and gives none
//   a guess     its errors name the key `on` and a codec for it, so it may take { on: boolean }
//   a probe     { on: false } decodes to { _tag: 'Some', value: { on: false } }, so its values are some(the guess)

import { Filter } from '../../core/spaces/filter.js'
import { isList } from '../../core/spaces/list.js'
import { Mapped } from '../../core/spaces/mapped.js'
import { Opacity, type Space } from '../../core/spaces/space.js'
import { sum } from '../../core/spaces/sum.js'
import { isIterable, isObject, isPlainObject, sortOf } from '../../core/values/plain-data.js'
import { brief, briefName, variantOf } from '../../core/values/show.js'
import { converted } from '../results/conversions.js'
import type { Work } from '../results/derived.js'
import { builtFrom, type Context, type Derived, faulty, NOTHING, unite } from '../results/derived.js'
import { listOf, ownedList, probesOf } from '../results/probes.js'
import { refine, refineIfNeeded } from '../results/refinements.js'
import { all } from '../results/work.js'
import { nodeFor, nodeOfShape } from '../shapes/nodes.js'
import type { Shape } from '../shapes/shape.js'
import { isInput, type Node, type Opaque, type Reader, type ShapeOf } from '../shapes/shape.js'
import { OVERRIDE, restrict, type Test } from './leaves.js'

/** So many inputs are decoded to see whether a guess is right, and what becomes of it. */
const INPUTS_DECODED = 12

export const isEmptyValue = (value: unknown): boolean =>
  value === null ||
  value === undefined ||
  variantOf(value)?.[0] === 'none' ||
  (sortOf(value) !== 'object' && isIterable(value) && isObject(value) && [...value].length === 0)

/** Whether a custom codec has come to nothing but `none`, `[]` or the like, on which a test would pass for no reason. */
function isVacuous({ space, faults, truncated }: Derived, outputsOf: (value: unknown) => unknown[]): boolean {
  return (
    faults.length === 0 &&
    !truncated &&
    isList(space) &&
    space.values.length > 0 &&
    space.values.flatMap(outputsOf).every(isEmptyValue)
  )
}

/** What `exhaust` has to say of the samples that a custom codec took. */
export function warnOfSamples(
  shape: ShapeOf<'sampled'>,
  opaque: Opaque,
  derived: Derived,
  samples: readonly unknown[],
): void {
  const name = briefName(shape.name)
  const { space } = derived
  if (isVacuous(derived, (value) => [value]))
    opaque.warn(
      `${name} gives only ${listOf(space).map(brief).join(' and ')} from these samples. Use boundaries(), or add a sample that fits.`,
    )
  const dropped = samples.filter((sample) => shape.accepts(sample) && !opaque.survives(sample) && !space.has(sample))
  if (dropped.length > 0)
    opaque.warn(
      `${name} accepts ${dropped.slice(0, 3).map(brief).join(', ')}, which it cannot encode and decode again, so no test sees that. Try checkCodec().`,
    )
}

/** The edges that a custom codec has as a leaf, and its values from each guess at what it is built on. */
export function* fromOpaque(
  shape: ShapeOf<'sampled'>,
  opaque: Opaque,
  asLeaf: Derived,
  test: Test | undefined,
  context: Context,
): Work {
  const found: Derived[] = []
  let unanswered: Derived | undefined
  for (const group of opaque.guesses()) {
    for (const guess of group) {
      const derived = yield fromGuess(shape, opaque, guess, context)
      if (derived.faults.some(({ steps }) => steps !== '')) unanswered ??= derived
      if (derived.faults.length > 0 || (derived.space.size === 0n && !derived.truncated)) continue
      const refined = refine(derived, test, shape.name, context.settings)
      if (refined.faults.length === 0) found.push(refined)
      break
    }
  }
  // Taking `[]` out of the leaf's few values keeps a guess as plain as it is.
  const isNew: Test = (value) => !found.some(({ space }) => space.opacity < Opacity.opaque && space.has(value))
  const leaves = asLeaf.faults.length > 0 ? [] : [{ ...asLeaf, space: restrict(asLeaf.space, isNew) }]
  const guessed = unite(found)
  const united = builtFrom(
    guessed.space.opacity < Opacity.opaque
      ? sum([...leaves, guessed].map(({ space }) => space))
      : unite([...leaves, guessed]).space,
    [...leaves, guessed],
  )
  if (united.space.size === 0n && !united.truncated) return unanswered ?? asLeaf
  const outputsOf = (value: unknown): unknown[] => (isInput(context.aspect) ? opaque.decode(value) : [value])
  const values =
    united.space.size !== undefined && united.space.size <= INPUTS_DECODED ? ownedList(listOf(united.space)) : undefined
  if (!values || !isVacuous({ ...united, space: values }, outputsOf)) return { ...united, narrowed: true }
  return (
    unanswered ??
    faulty(
      'EMPTY',
      shape.name,
      `gives nothing but ${values.values.map(brief).join(' and ')}, as its inner codec is hidden. ${OVERRIDE}`,
    )
  )
}

function* fromGuess(shape: ShapeOf<'sampled'>, opaque: Opaque, guess: Node, context: Context): Work {
  const { name } = shape
  const decodes: Test = (input) => opaque.decode(input).length > 0
  const checked = (base: Node, test: Test): Node =>
    nodeFor(name, { kind: 'refinement', base, test, isPrecaution: true })
  const inputs = yield (isInput(context.aspect) ? context.here : context.inputs)([checked(guess, decodes)])
  if (inputs.faults.length > 0 || inputs.space.size === 0n) return inputs
  const outputs = Array.from(probesOf(inputs.space, INPUTS_DECODED), opaque.decode).flat()
  if (outputs.length === 0) return NOTHING
  if (isInput(context.aspect)) return inputs

  // Where the values are those of the guess, or a wrapping of them, their structure is kept.
  const isOwn: Test = (value) => shape.accepts(value) && (context.aspect === 'guarded' || opaque.survives(value))
  const template = templateOf(name, guess, outputs.filter(shape.accepts), context.read)
  const direct = template ? yield context.here([checked(template, isOwn)]) : undefined
  if (
    direct &&
    direct.faults.length === 0 &&
    (direct.truncated || outputs.every((output) => isEmptyValue(output) || mayBeAmong(direct.space, output)))
  )
    return direct
  const decodeOwn = (input: unknown): [unknown] | [] => {
    const decoded = opaque.decode(input)
    return decoded.every(shape.accepts) ? decoded : []
  }
  const owned = refineIfNeeded(inputs, (input) => decodeOwn(input).length > 0, name, context.settings)
  return converted(owned, decodeOwn, context.settings)
}

/** A decoder may add keys, or drop them. Then its values are not those of the guess, though the guess accepts them. */
function mayBeAmong(space: Space, output: unknown): boolean {
  const keysOfProbes = new Set(
    Array.from(probesOf(space, INPUTS_DECODED), (probe) => (isPlainObject(probe) ? Object.keys(probe) : [])).flat(),
  )
  return space.size !== 0n && (!isPlainObject(output) || Object.keys(output).every((key) => keysOfProbes.has(key)))
}

/** The guess itself, or an Option or Either of it, if that describes all the `outputs`. */
function templateOf(name: string, guess: Node, outputs: readonly unknown[], read: Reader): Node | undefined {
  const { accepts } = read(guess)
  const full = outputs.filter((output) => !isEmptyValue(output))
  const [first] = full
  const fields = isPlainObject(first) ? Object.entries(first) : []
  const holds = (key: string): boolean =>
    full.every(
      (output) =>
        isPlainObject(output) &&
        Object.keys(output).length === fields.length &&
        fields.every(([other, value]) => (other === key ? accepts(output[key]) : Object.is(output[other], value))),
    )
  const inner = variantOf(first) && fields.find(([key]) => key !== '_tag' && holds(key))?.[0]
  if (inner === undefined) return outputs.length > 0 && outputs.every((output) => accepts(output)) ? guess : undefined
  const properties = fields.map(([key, value]) => ({ key, node: key === inner ? guess : [value], optional: false }))
  return nodeFor(name, { kind: 'struct', properties })
}

/** On demand: a custom codec as a leaf, at its edges, and as what it decodes from the guess that its edges came from. */
export function* opaqueOnDemand(
  shape: ShapeOf<'sampled'>,
  opaque: Opaque,
  asLeaf: Derived,
  shapes: readonly Shape[],
  test: Test | undefined,
  context: Context,
): Work {
  const edges = yield context.atEdges(shapes.map(nodeOfShape))
  if (edges.faults.length > 0) return edges
  const outputOf = (input: unknown): unknown[] =>
    opaque.decode(input).map((output) => (isInput(context.aspect) ? input : output))
  const isTaken: Test = (input) => outputOf(input).some((output) => shape.accepts(output) && test?.(output) !== false)
  const guesses = opaque.guesses().flatMap((group) => group.slice(0, 1))
  const inputs = yield* all(guesses.map((guess) => (isInput(context.aspect) ? context.here : context.inputs)([guess])))
  const decoded = inputs.map(({ space }) => new Mapped(new Filter(space, isTaken), (input) => outputOf(input)[0]))
  return { ...edges, space: sum([asLeaf.space, ...decoded, edges.space]) }
}
