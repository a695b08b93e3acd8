import { test as baseTest, type TestAPI, type TestContext, type TestOptions } from 'vitest'
import { badArgument, requireFunction } from '../../core/errors/arguments.js'
import { untyped } from '../../core/instance.js'
import { isPlainObject } from '../../core/values/plain-data.js'
import { EXHAUST_OPTIONS } from '../../derive/options/options.js'
import { type Shard, shardFromEnvironment } from '../plan.js'
import type { ReturnsNoMix } from '../returned.js'
import { configuredVariable } from './internals.js'

/**
 * vitest's own test options, in which `skip` may also be the reason.
 * @example
 * const slow: CaseOptions = { timeout: 60_000, skip: process.env.CI ? false : 'only in CI' }
 */
export interface CaseOptions extends Omit<TestOptions, 'skip'> {
  readonly skip?: boolean | string
}

export interface SweepOptions<Fixtures> extends CaseOptions {
  /** A test made by `test.extend`. Its fixtures arrive in the body's second argument, which must be destructured. */
  readonly test?: TestAPI<Fixtures>
  /** Run in order, and stop at the first failure. */
  readonly bail?: boolean
  /** The most values to take. */
  readonly limit?: number | bigint
}

type Body<T, Fixtures, R> = ((value: T, context: TestContext & Fixtures) => R) & ReturnsNoMix<R>

/** Declares a test of each value, or of all of them. */
export type Declare<T, Fixtures> = <R = unknown>(name: string, body: Body<T, Fixtures, R>) => void

export function requireTestOptions(call: string, options: unknown): void {
  if (!isPlainObject(options)) throw badArgument(`The options of ${call}`, 'an object', options)
  const misplaced = EXHAUST_OPTIONS.find((key) => key in options)
  if (misplaced)
    throw badArgument(
      `The options of ${call}`,
      'test options',
      options,
      `Pass ${misplaced} to exhaust(source, options).`,
    )
  if (options.test !== undefined) requireFunction(`The test option of ${call}`, options.test)
}

/** Registers one test. `body` is the user's function, in whose second parameter vitest looks for fixtures. */
export function register<Fixtures>(
  title: string,
  { test, skip, ...options }: CaseOptions & { readonly test?: TestAPI<Fixtures> },
  body: CallableFunction | undefined,
  run: (context: TestContext & Fixtures) => unknown,
): void {
  const registrar: (title: string, options: TestOptions, handler: (context: TestContext) => void) => void =
    test ?? baseTest
  if (typeof skip === 'string' && skip !== '') {
    // Only a running test can give a reason. Its hooks run too, and need their fixtures.
    registrar(title, defined({ only: options.only }), ({ skip: skipNow }) => skipNow(skip))
    return
  }
  const handler = (context: TestContext): unknown => untyped(run)(context)
  // vitest reads a function's source to learn which fixtures its first parameter names.
  handler.toString = () => fromSecondParameter(body ? String(body) : '')
  registrar(title, defined({ ...options, skip: skip === undefined ? skip : Boolean(skip) }), handler)
}

/** An option left `undefined` must not hide the one that it would be merged over. */
export const defined = (options: object = {}): object =>
  Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))

/** For older targets, compilers move the parameters of an async function to a generator inside it. */
const LOWERED_ASYNC =
  /^[^(]*\([^)]*\)\s*(?:=>|\{\s*return)\s*__(?:async|awaiter)\((?:this|null|void 0),\s*(?:arguments|\[[^\]]*\]),(?:\s*void 0,)?\s*function\s*\*/

/** The part of each space that this machine runs. */
export const currentShard = (): Shard | undefined => shardFromEnvironment(configuredVariable('EXHAUST_SHARD'))

/** What may hold a bracket or a comma that is no part of the code around it. A pattern is known by what comes before it. */
const COMMENT = /\/\*.*?\*\/|\/\/[^\n]*/
const TEXT = /'(?:\\.|[^\\'])*'|"(?:\\.|[^\\"])*"|`(?:\\.|[^\\`])*`/
const PATTERN = /(?<=[=(,:[]\s*)\/(?:\\.|\[(?:\\.|[^\\\]])*]|[^\\/\n])+\//
const NOT_CODE = new RegExp([COMMENT, TEXT, PATTERN].map(({ source }) => source).join('|'), 'gs')

/** The source of a function, without its first parameter. */
function fromSecondParameter(source: string): string {
  const code = source.replace(NOT_CODE, '').replace(LOWERED_ASYNC, '')
  let depth = 0
  for (const { 0: token, index } of code.matchAll(/=>|[,()[\]{}]/g)) {
    if (token === ',' && depth === 1) return `(${code.slice(index + 1)}`
    depth += Number('([{'.includes(token)) - Number(')]}'.includes(token))
    if (depth === 0) break
  }
  return '() => {}'
}
