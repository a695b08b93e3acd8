import {
  badArgument,
  requireEntries,
  requireFlag,
  requireItems,
  requireOptions,
  requireSize,
} from '../../core/errors/arguments.js'
import type { Source } from '../../core/exhaust.js'
import type { Wire } from '../readers/wire.js'
import type { Node } from '../shapes/shape.js'
import type { Constant } from './constants.js'
import { Constants } from './constants.js'

/**
 * How to bound a codec that is not finite.
 * @example
 * exhaust(t.array(t.string), { samples: ['a', 'b'], maxLength: 2 } satisfies ExhaustOptions)
 */
export interface ExhaustOptions {
  /** Offered to each codec that cannot be listed, which keeps those that fit it. */
  readonly samples?: Iterable<unknown>
  /** Each such codec keeps only its first n. */
  readonly maxSamples?: number
  /** The most elements in an array, and the most keys in a record with open keys. */
  readonly maxLength?: number
  /** How often each `t.recursion` may occur on one path, the root included. */
  readonly maxDepth?: number
  /** Values for a codec wherever it occurs, matched by identity. */
  readonly overrides?: Iterable<readonly [codec: Source, values: Source]>
  /** Values for a place, such as `user.name`, `tags[]` or `pair[0]`. Wins over `overrides`. */
  readonly paths?: Readonly<Record<string, Source>>
  /** Whether a `t.partial` key also appears set to `undefined`, straight after absent. */
  readonly explicitUndefined?: boolean
}

/** The same options. The second form adds nothing but the paths of `T`, for an editor to offer. */
export type OptionsFor<T, Options = ExhaustOptions> =
  Options | (Options & { readonly paths?: { readonly [P in PathsIn<T>]?: Source } })

/** Each level multiplies the paths, which the compiler has to list. */
type LevelsOffered = 4

export type PathsIn<T, Path extends string = '', Above extends unknown[] = []> =
  Exclude<Path, ''> | (Above['length'] extends LevelsOffered ? never : PathsBelow<T, Path, [...Above, 0]>)

type PathsBelow<T, Path extends string, Above extends unknown[]> = T extends readonly unknown[]
  ? number extends T['length']
    ? PathsIn<T[number], `${Path}[]`, Above>
    : { [K in keyof T]: PathsIn<T[K], `${Path}[${K & string}]`, Above> }[number]
  : T extends string | number | bigint | boolean | Date | CallableFunction | Iterable<unknown> | null | undefined
    ? never
    : string extends keyof T
      ? PathsIn<T[keyof T], `${Path}[]`, Above>
      : { [K in keyof T & string]: PathsIn<T[K], Path extends '' ? K : `${Path}.${K}`, Above> }[keyof T & string]

/** What is done about a part that has no end. */
export type Mode =
  /** It takes the values at its edges. */
  | { readonly kind: 'edges' }
  /** Arrays and recursion stay unbounded, as the result will be read up to a size. */
  | { readonly kind: 'by size'; readonly maxSize: number }
  /** Each part is derived when a row reaches it, and nothing is counted or probed. */
  | { readonly kind: 'on demand' }

export const AT_EDGES: Mode = { kind: 'edges' }
export const ON_DEMAND: Mode = { kind: 'on demand' }

/** The options, checked. */
export interface Settings extends Pick<ExhaustOptions, 'maxSamples' | 'maxLength' | 'maxDepth' | 'explicitUndefined'> {
  readonly samples?: readonly unknown[]
  readonly overrides?: ReadonlyMap<Node, Node>
  readonly paths?: ReadonlyMap<string, Node>
  /** Without one, each part must be finite or bounded by the options. */
  readonly mode?: Mode
  /** For edges: how long an array gets where nothing else says. */
  readonly defaultLength?: number
  /** A shape's `fuller` and `farEnd` are read too. They have values that the stored lists of edges lack. */
  readonly readsFullerShapes?: boolean
  readonly constants?: Constants
  readonly wire?: Wire
}

/**
 * The options of `exhaust`, and the values that the code under test cares about.
 * @example
 * boundaries(z.int(), { constants: [1000] } satisfies BoundaryOptions)
 */
export interface BoundaryOptions extends ExhaustOptions {
  /** What `constantsIn` gives, or your own numbers, bigints, strings, dates and regular expressions. */
  readonly constants?: readonly (Constant | readonly Constant[])[]
}

/**
 * How inputs travel to the schema.
 * @example
 * invalidInputs(z.object({ page: z.coerce.number() }), { wire: 'text' } satisfies WireOptions)
 */
export interface WireOptions {
  /** `json`: inputs survive `JSON.stringify`. `text`: every leaf is a string, as in a query or a form. */
  readonly wire?: Wire
}

export const EXHAUST_OPTIONS = [
  'samples',
  'maxSamples',
  'maxLength',
  'maxDepth',
  'overrides',
  'paths',
  'explicitUndefined',
]

/** `more` are the options that `call` takes beside those of `exhaust`. */
export function settingsFrom(
  call: string,
  options: BoundaryOptions & WireOptions,
  more: readonly string[] = [],
): Settings {
  requireOptions(call, options, [...EXHAUST_OPTIONS, ...more])
  const { wire, constants } = options
  if (wire !== undefined && wire !== 'json' && wire !== 'text')
    throw badArgument('The option wire', "'json' or 'text'", wire)
  const { samples, overrides = [], paths = {} } = options
  if (typeof samples === 'string') throw badArgument('The option samples', 'an array', samples)
  const explicitUndefined = requireFlag('The option explicitUndefined', options.explicitUndefined)
  const size = (name: 'maxSamples' | 'maxLength' | 'maxDepth', least: number): number | undefined =>
    options[name] === undefined ? undefined : requireSize(`The option ${name}`, options[name], least)

  const pairs = requireItems('The option overrides', overrides)
  if (!pairs.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    throw badArgument('The option overrides', 'a list of [schema, source] pairs', overrides)
  }
  return {
    samples: samples === undefined ? undefined : requireItems('The option samples', samples),
    maxSamples: size('maxSamples', 1),
    maxLength: size('maxLength', 0),
    maxDepth: size('maxDepth', 1),
    overrides: new Map(pairs),
    paths: new Map(requireEntries('The option paths', paths)),
    explicitUndefined,
    constants: constants === undefined ? undefined : new Constants(constants),
    wire,
  }
}
