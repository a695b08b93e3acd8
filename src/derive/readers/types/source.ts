import { requireEntries, requireOptions } from '../../../core/errors/arguments.js'
import { ExhaustError } from '../../../core/errors/errors.js'
import type { Source } from '../../../core/exhaust.js'
import { oneLine, quote } from '../../../core/values/show.js'
import { nodeOf } from '../../shapes/nodes.js'
import { sourceReader } from '../source.js'
import type { TypeGraph } from './graph.js'
import type { Formats } from './leaves.js'
import { TypeReader } from './reader.js'

/**
 * A TypeScript type as a source.
 * @example
 * const count = (type: TypeSource<boolean>) => exhaust(type).count()
 */
export interface TypeSource<T> {
  /** Only a type. */
  readonly _A: T
  /** Whether a value is of the type, as far as that can be told at run time. */
  is(value: unknown): value is T
}

/**
 * The options of `derive` and `typeIn`.
 * @example
 * const options: TypeOptions = { types: { UserId: ['u1', 'u2'] } }
 */
export interface TypeOptions {
  /** A source for each named type that cannot be made, such as a class or a brand. */
  readonly types?: Readonly<Record<string, Source>>
}

/**
 * The values of a TypeScript type. It needs `exhaustPlugin()` in the config of vitest, which fills in the type.
 * @example
 * const requests = () => exhaust(derive<{ role: 'guest' | 'admin'; owner: boolean }>())
 */
export function derive<T>(options?: TypeOptions): TypeSource<T>
export function derive(
  options: TypeOptions = {},
  filledIn?: TypeGraph,
  formats: Formats = {},
): Pick<TypeSource<unknown>, 'is'> {
  if (filledIn) return sourceOfType('derive', filledIn, options, formats)
  throw new ExhaustError(
    'INVALID',
    [
      'derive<T>() was not given its type, which is gone by the time that a test runs. Call it in a TypeScript file, and add this to vitest.config.ts:',
      "  import { exhaustPlugin } from 'exhaust-ts/plugin'",
      '  export default defineConfig({ plugins: [exhaustPlugin()] })',
      "Without vitest, use typeIn('file.ts', 'Name') from 'exhaust-ts/types'.",
    ].join('\n'),
  )
}

export function sourceOfType(
  call: string,
  graph: TypeGraph,
  options: TypeOptions,
  formats: Formats,
): Pick<TypeSource<unknown>, 'is'> {
  requireOptions(call, options, ['types'])
  const given = new Map(requireEntries(`The option types of ${call}`, options.types ?? {}))
  const root = new TypeReader(graph, given, formats).nodeAt(0)
  const read = sourceReader('typed')
  for (const [name, source] of given) {
    if (!graph.some((type) => type.name === name)) throw noSuchType(name, graph)
    read(source, `.types.${name}`)
  }
  const { name, whyUnmade } = read(root)
  if (whyUnmade) throw new ExhaustError('UNBOUNDED', `${name} ${whyUnmade}`, [''])
  const whenEmpty = `The type ${oneLine(name)} has no value. Look for a required key of type never.`
  const is = (value: unknown): value is unknown => read(root).accepts(value)
  return Object.assign(
    { is },
    nodeOf(() => ({ kind: 'alias', base: root, name, accepts: is, whenEmpty })),
  )
}

const NAMES_SHOWN = 10

function noSuchType(name: string, graph: TypeGraph): ExhaustError {
  const unmade = [...new Set(graph.filter(({ kind }) => kind === 'unmade').map((type) => type.name))]
  const advice =
    unmade.length > 0
      ? `Those that cannot be made include ${unmade.slice(0, NAMES_SHOWN).map(oneLine).join(', ')}.`
      : 'Leave it out.'
  return new ExhaustError(
    'INVALID',
    `The option types names ${quote(name)}, which is no part of ${oneLine(graph[0].name)}. ${advice}`,
  )
}
