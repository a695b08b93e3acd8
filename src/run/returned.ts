// What a property may return: the objects of other libraries that hold a verdict, and the types that hide a mistake.

import { counted } from '../core/errors/limits.js'
import { keyStep, pathName } from '../core/values/path.js'
import { isObject, read } from '../core/values/plain-data.js'
import { oneLine } from '../core/values/show.js'

export type Wrapper = 'right' | 'some' | 'success'

export type Returned =
  | { readonly kind: 'other' }
  | { readonly kind: 'left'; readonly error: unknown }
  | { readonly kind: 'failed parse'; readonly error: unknown; readonly issues: readonly unknown[] }
  | { readonly kind: 'wrapper'; readonly name: Wrapper; readonly inside: unknown }
  | { readonly kind: 'never run'; readonly what: string; readonly advice: string }

const OTHER: Returned = { kind: 'other' }

const GENERATOR: Returned = {
  kind: 'never run',
  what: 'a generator',
  advice: 'Write it as a plain or an async function, or run the generator to its end.',
}

const EFFECT: Returned = {
  kind: 'never run',
  what: 'an Effect',
  advice: 'Return Effect.runSync(effect) or, in an async check, Effect.runPromise(effect).',
}

/** The keys that mark an Effect, in versions 3 and 4 of that library. */
const EFFECT_KEYS = [Symbol.for('effect/Effect'), '~effect/Effect']

export function readReturned(result: object): Returned {
  // `in` comes first, as a Chai assertion throws when asked for a key that it lacks.
  const at = (key: PropertyKey): unknown => (key in result ? read(result, key) : undefined)
  const tag = at('_tag')
  if (tag === 'Left') return { kind: 'left', error: at('left') }
  if (tag === 'Right' || tag === 'Both') return { kind: 'wrapper', name: 'right', inside: at('right') }
  if (tag === 'Some') return { kind: 'wrapper', name: 'some', inside: at('value') }
  if (tag === 'None') return OTHER
  if ('~effect/Result' in result)
    return tag === 'Failure'
      ? { kind: 'left', error: at('failure') }
      : { kind: 'wrapper', name: 'success', inside: at('success') }
  if (EFFECT_KEYS.some((key) => key in result)) return EFFECT
  if (at(Symbol.toStringTag) === 'Generator' || at(Symbol.toStringTag) === 'AsyncGenerator') return GENERATOR
  if (at('success') !== false) return OTHER
  // Zod keeps the issues in an error, and Valibot beside `success`.
  const error = at('error') ?? result
  const issues = isObject(error) ? read(error, 'issues') : undefined
  return Array.isArray(issues) ? { kind: 'failed parse', error, issues } : OTHER
}

const TEST_OF: Readonly<Record<Wrapper, string>> = { right: 'isRight', some: 'isSome', success: 'isSuccess' }

export function wrappedFalseLine(wrappers: readonly Wrapper[]): string {
  const shown = wrappers.reduceRight((inside, name) => `${name}(${inside})`, 'false')
  const [outermost] = wrappers
  return `It returned ${shown}. If only the ${outermost} was meant, and not what it holds, return ${TEST_OF[outermost]}(result).`
}

const ISSUES_SHOWN = 5

export function failedParseLines(issues: readonly unknown[]): string[] {
  const lines = issues.slice(0, ISSUES_SHOWN).map((issue) => {
    const { path, message } = Object(issue)
    const keys: unknown[] = Array.from(path ?? [], (step) => Object(step).key ?? step)
    const steps = keys.map((key) => (typeof key === 'number' ? `[${key}]` : keyStep(String(key))))
    return `  ${pathName(steps.join(''))}: ${oneLine(String(message))}`
  })
  const more = issues.length > ISSUES_SHOWN ? [`  … and ${counted(issues.length - ISSUES_SHOWN, 'more issue')}`] : []
  return ['It returned a parse that failed:', ...lines, ...more]
}

/** What is judged of a result of type `R`: what it resolves to, gives when it is run, or holds. */
type Judged<R, Layers extends unknown[] = []> = Layers['length'] extends 4
  ? never
  : R extends
        | PromiseLike<infer Inside>
        | (() => infer Inside)
        | { readonly _tag: 'Right'; readonly right: infer Inside }
        | { readonly _tag: 'Some'; readonly value: infer Inside }
    ? Judged<Inside, [...Layers, unknown]>
    : R

type Unmixed<J> = 0 extends 1 & J
  ? unknown
  : [Extract<J, boolean>] extends [never]
    ? unknown
    : [Extract<J, null | number | bigint | string>] extends [never]
      ? unknown
      : { 'only false fails, so return a boolean in place of': Extract<J, null | number | bigint | string> }

/** Stops a property from compiling if it returns a boolean at times, and a falsy value that would pass at others. */
export type ReturnsNoMix<R> = Unmixed<Judged<R>>

export type Property<T, R> = ((value: T) => R) & ReturnsNoMix<R>
