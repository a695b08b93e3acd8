import { relaxed } from '../core/choices/relaxed.js'
import { badArgument, requireOptions } from '../core/errors/arguments.js'
import { outOfRange } from '../core/instance.js'
import { Mapped } from '../core/spaces/mapped.js'
import type { Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { copy } from '../core/values/plain-data.js'
import { brief, show } from '../core/values/show.js'
import { atEdges } from '../derive/boundaries.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'
import { EXHAUST_OPTIONS, type ExhaustOptions, settingsFrom } from '../derive/options/options.js'
import { type Codec, isCodec } from '../derive/readers/io-ts/codec.js'
import { covering } from '../select/covering/covering.js'
import { checking } from './check.js'
import { explainFailure } from './findings/explain.js'
import { runSync, type Trial } from './job.js'
import { lendingTo } from './lending.js'
import { CHECK_OPTIONS, type CheckOptions, type CheckResult } from './plan.js'
import { Failure } from './verdict.js'

/** More values than this are checked pairwise. */
const MAX_WHOLE = 20_000

/**
 * Checks io-ts's two laws on a codec's edges: what is encoded decodes to the same, and what is decoded passes `is`.
 * It also tries the values that `is` accepts and that do not survive a round trip, which `exhaust` leaves out.
 * @example
 * checkCodec(t.type({ name: t.string, admin: t.boolean })) // { checked: 12 }
 */
export function checkCodec<A>(
  codec: { readonly _A: A },
  options: ExhaustOptions & Omit<CheckOptions<A>, 'lazy' | 'guided'> = {},
): CheckResult {
  if (!isCodec(codec)) throw badArgument('The codec of checkCodec', 'an io-ts codec', codec)
  requireOptions('checkCodec', options, [...EXHAUST_OPTIONS, ...CHECK_OPTIONS])
  const pick = (keys: readonly string[]): object =>
    Object.fromEntries(Object.entries(options).filter(([key]) => keys.includes(key)))
  const settings = settingsFrom('checkCodec', pick(EXHAUST_OPTIONS))
  const values = atEdges(codec, settings, 'guarded').space
  // Overrides give values, so with them the inputs are those values encoded.
  const isOverridden = settings.overrides?.size || settings.paths?.size
  const inputs = isOverridden
    ? new Mapped(values, (value) => codec.encode(value))
    : atEdges(codec, settings, 'input').space

  const { mustSee, ...checkOptions }: CheckOptions = pick(CHECK_OPTIONS)
  const run = (
    space: Space,
    law: (codec: Codec, value: unknown) => true | Failure,
    mustSee?: CheckOptions['mustSee'],
  ): CheckResult => {
    const cases = fewEnough(space)
    // A replay is of that index under each law that has so many cases.
    if (checkOptions.only !== undefined && checkOptions.only >= cases.count()) return { checked: 0 }
    const trial: Trial = (input) => law(codec, input.value())
    return runSync(
      checking('checkCodec', instanceOf(cases), (originals) => lendingTo(trial, originals), {
        ...checkOptions,
        mustSee,
      }),
      checkOptions.signal,
    )
  }
  const ofValues = run(values, survivesEncoding, mustSee)
  const checked = ofValues.checked + run(inputs, decodesToItsType).checked
  if (checked === 0) throw outOfRange(`{ only: ${checkOptions.only} }`, fewEnough(values).count())
  return { ...ofValues, checked }
}

function fewEnough(space: Space): Space {
  return relaxed(space).count() <= MAX_WHOLE ? space : spaceOf('covering', covering(instanceOf(space)))
}

/** Class instances are new at each decode, so they are compared by how they read. */
const isSame = (a: unknown, b: unknown): boolean => sameValue(a, b) || show(a) === show(b)

const broken = (line: string): Failure => new Failure('returned false', undefined, () => [line])

function survivesEncoding(codec: Codec, value: unknown): true | Failure {
  const encoded = codec.encode(copy(value))
  const result = codec.decode(copy(encoded))
  if (result._tag !== 'Right') {
    const [, ...errors] = explainFailure(new Failure('returned a Left', result.left))
    return new Failure('returned a Left', result.left, () => [
      `It is encoded as ${brief(encoded)}, which the decoder rejects:`,
      ...errors,
    ])
  }
  return (
    isSame(result.right, value) ||
    broken(`It is encoded as ${brief(encoded)}, which decodes to ${brief(result.right)}.`)
  )
}

function decodesToItsType(codec: Codec, input: unknown): true | Failure {
  const result = codec.decode(input)
  return (
    result._tag !== 'Right' ||
    codec.is(result.right) ||
    broken(`It decodes to ${brief(result.right)}, which the guard \`is\` rejects.`)
  )
}
