import { describe, type TestContext } from 'vitest'
import { badArgument, requireFunction } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { isPlainObject } from '../../core/values/plain-data.js'
import { brief, oneLine, show } from '../../core/values/show.js'
import { numbered, shortened } from '../../report/titles.js'
import { callerOf } from '../stack.js'
import { judge } from '../verdict.js'
import { runCase } from './case.js'
import { type CaseOptions, register } from './options.js'

type AnyFunction = (...args: never[]) => unknown

type Result<F extends AnyFunction> = Awaited<ReturnType<F>>

/**
 * The arguments for one call, and what is expected of it.
 * @example
 * const zero: TestCase<typeof Math.abs> = { args: [-0], returns: 0 }
 */
export type TestCase<F extends AnyFunction> = CaseOptions & {
  readonly args: Readonly<Parameters<F>>
  readonly label?: string
} & (
    | { readonly returns: Result<F>; readonly throws?: never; readonly satisfies?: never }
    | {
        readonly throws: string | RegExp | (abstract new (...args: never[]) => unknown)
        readonly returns?: never
        readonly satisfies?: never
      }
    | { readonly satisfies: (result: Result<F>) => unknown; readonly returns?: never; readonly throws?: never }
  )

/**
 * A suite with one test for each call of `fn`. A promise is awaited, and `returns` is compared by `toStrictEqual`.
 * @example
 * testCases('parseInt', Number.parseInt, [
 *   { args: ['ff', 16], returns: 255 },
 *   { args: ['?'], satisfies: Number.isNaN },
 * ])
 */
export function testCases<F extends AnyFunction>(name: string, fn: F, cases: readonly TestCase<F>[]): void {
  requireFunction('The fn of testCases', fn)
  if (!Array.isArray(cases)) throw badArgument('The cases of testCases', 'an array', cases)
  if (cases.length === 0)
    throw new ExhaustError('EMPTY', `testCases(${brief(name)}) has no cases, so it would pass on nothing. Add one.`)
  for (const [i, testCase] of cases.entries()) requireCase(`Case ${i + 1} of testCases(${brief(name)})`, testCase)

  const inputOf = (args: Iterable<unknown>): string => `(${Array.from(args, show).join(', ')})`
  const titles = numbered(
    cases.map(({ label, args }) => (label === undefined ? shortened(inputOf(args)) : oneLine(label))),
  )
  const site = callerOf(testCases)
  describe(name, () => {
    for (const [i, testCase] of cases.entries()) {
      const { args, label: _label, returns: _returns, throws: _throws, satisfies: _satisfies, ...options } = testCase
      const call = (): unknown => Reflect.apply(fn, undefined, args)
      const input = inputOf(args)
      register(titles[i], options, undefined, (context) =>
        runCase(context, () => verify(testCase, call, context), input, site),
      )
    }
  })
}

function requireCase(where: string, testCase: unknown): void {
  if (!isPlainObject(testCase) || !Array.isArray(testCase.args))
    throw badArgument(where, 'an object with an array of args', testCase)
  const { throws, satisfies } = testCase
  if (Number('returns' in testCase) + Number(throws !== undefined) + Number(satisfies !== undefined) !== 1) {
    throw badArgument(where, 'an object with exactly one of returns, throws and satisfies', testCase)
  }
}

async function verify<F extends AnyFunction>(
  testCase: TestCase<F>,
  call: () => unknown,
  { expect }: TestContext,
): Promise<void> {
  const { throws, satisfies } = testCase
  if (throws !== undefined) {
    const replay = await (async () => call())().then(
      (result) => () => result,
      (thrown) => () => {
        throw thrown
      },
    )
    return expect(replay).toThrow(throws)
  }
  const result = await call()
  if (!satisfies) return expect(result).toStrictEqual(testCase.returns)
  const failure = await judge(Reflect.apply(satisfies, undefined, [result]))
  if (failure)
    throw failure.how === 'threw' ? failure.cause : new Error(`The result ${brief(result)} does not pass satisfies`)
}
