import { ExhaustError, unlessThrown } from '../../../core/errors/errors.js'
import { once } from '../../../core/memo.js'
import { pathOf } from '../../../core/values/path.js'
import { show } from '../../../core/values/show.js'
import type { Test } from '../../leaves/leaves.js'
import { mergeDeclared } from '../../shapes/declared.js'
import { listedNode, nodeFor, nodeOf, openRecordOf, withOwnValue } from '../../shapes/nodes.js'
import type { Loosened } from '../../shapes/shape.js'
import { type Aspect, type Form, isInput, type Lengths, type Reader, type Shape } from '../../shapes/shape.js'
import { checksOf, declaredByAll } from './checks.js'
import { cyclesFor } from './cycles.js'
import { leafOfZod, withExamplesOfOptions } from './leaves.js'
import { asyncRefusal, checkedBy, fallbackOf, isAsyncFunction, issuesOf, ownValueOf, parsedBy } from './parsing.js'
import { partialOf } from './partial.js'
import { farEndOfZod, pipeFormOf } from './pipes.js'
import { isRewritten, withRewrittenInputs } from './rewrites.js'
import type { ZodCheck, ZodSchema } from './schema.js'
import { isTooSlowToJudge } from './stalls.js'

export function readZod(schema: ZodSchema, steps: string, aspect: Aspect, read: Reader): Shape {
  const { def } = schema._zod
  const cycles = cyclesFor(read)
  const parses: Test = (value) => parsedBy(schema, value).length > 0
  // An output that a transform has made need not parse again.
  const acceptsOutput: Test = (value) =>
    def.out ? read(def.out).accepts(value) : cycles.converts(schema) || parses(value)
  const common = {
    name: `z.${def.type}()`,
    accepts: isInput(aspect) ? parses : acceptsOutput,
    isTooSlowToJudge: (value: unknown) => isTooSlowToJudge(schema, value),
  }
  const isAsync =
    def.type === 'promise' ||
    [def.transform, def.fn, ...checksOf(schema).map((check) => check._zod.def.fn)].some(isAsyncFunction)
  const refusal = isAsync ? asyncRefusal : needsSymbolKey(schema) ? symbolKeyRefusal : undefined
  // The refusal waits until the values are wanted, as an override may stand in for them.
  if (refusal) return { name: common.name, accepts: () => true, kind: 'recursion', body: () => raise(refusal(steps)) }

  const shape = once((): Shape => {
    const usual = { ...withChecks(schema, aspect, common, read), ...common, loosened: () => loosenedOf(schema) }
    const partial = isInput(aspect) ? partialOf(schema, usual) : {}
    const [withDefault] = (aspect === 'typed' ? [] : (unlessThrown(() => ownValueOf(schema)) ?? [])).map((value) =>
      withOwnValue(usual, value),
    )
    const fuller = withExamplesOfOptions(schema, usual) ?? withDefault
    if (isInput(aspect) && usual.kind === 'sampled' && isRewritten(schema))
      return withRewrittenInputs(schema, { ...usual, fuller })
    return { ...usual, fuller, ...partial, farEnd: def.out && once(() => farEndOfZod(schema, usual, aspect)) }
  })
  if (!cycles.startsAt(schema)) return shape()
  const body = nodeOf(shape)
  return { ...common, kind: 'recursion', body: () => body }
}

/** The schema without each of its checks in turn. */
function loosenedOf(schema: ZodSchema): Loosened[] {
  const { def, constr } = schema._zod
  const { checks = [] } = def
  return checks
    .filter(({ _zod }) => _zod.def.check !== 'overwrite')
    .map((check) => ({
      node: new constr({ ...def, checks: checks.filter((other) => other !== check) }),
      reason: check._zod.def.check === 'string_format' ? 'wrong format' : 'breaks a rule',
    }))
}

/** Releases of Zod differ on whether they look at such a key, so the schema is asked. */
function needsSymbolKey(schema: ZodSchema): boolean {
  const { type, shape = {} } = schema._zod.def
  const hasOne = type === 'object' && Object.getOwnPropertySymbols(shape).length > 0
  return hasOne && issuesOf(schema, {}).some(({ path = [] }) => typeof path[0] === 'symbol')
}

function symbolKeyRefusal(steps: string): ExhaustError {
  const problem = `The Zod object${steps ? ` at ${pathOf(steps)}` : ''} needs a key that is a symbol, and only texts are made for keys.`
  return new ExhaustError('INVALID', `${problem} Give it values with the option overrides.`, [pathOf(steps)])
}

function raise(error: Error): never {
  throw error
}

/** The checks that the form of an array, Set or Map takes care of. */
const isOfLength = ({ _zod: { def } }: ZodCheck): boolean => /length|size/.test(def.check ?? '')

function withChecks(schema: ZodSchema, aspect: Aspect, common: Pick<Shape, 'name' | 'accepts'>, read: Reader): Form {
  const checks = checksOf(schema)
  const form = formOf(schema, aspect, read)
  if (!form) return leafOfZod(schema, checks, aspect)
  const isSized = form.kind === 'array' || form.kind === 'collection'
  const sized = isSized ? { ...form, ...lengthsOf([form, declaredByAll(checks)]) } : form
  const rest = checks.filter((check) => !isSized || !isOfLength(check))
  if (rest.length === 0) return sized

  const base = nodeOf(() => ({ ...sized, ...common }))
  const declared = declaredByAll(rest)
  if (isInput(aspect)) return { kind: 'refinement', base, test: common.accepts, declared }
  const convert = (value: unknown): [unknown] | [] => checkedBy(rest, value)
  const overwrites = rest.some((check) => check._zod.def.check === 'overwrite')
  return overwrites
    ? { kind: 'conversion', base, convert }
    : { kind: 'refinement', base, test: (value) => convert(value).length > 0, declared }
}

function lengthsOf(all: readonly Lengths[]): Lengths {
  const { minLength, maxLength } = mergeDeclared(all)
  return { minLength, maxLength }
}

/** `undefined` for a leaf that cannot be listed. */
function formOf(schema: ZodSchema, aspect: Aspect, read: Reader): Form | undefined {
  const { def, values } = schema._zod
  const { innerType, shape = {}, options = [], items = [] } = def
  const wantsInput = isInput(aspect)
  const listed = (all: Iterable<unknown>): Form => ({ kind: 'listed', values: [...all] })
  const orValue = (value: unknown): Form => ({ kind: 'union', members: [listedNode(show(value), [value]), innerType] })
  const isOptionalOut = (inner: ZodSchema): boolean =>
    inner._zod.optout !== undefined && (!def.isOfZod3 || takesUndefined(inner))
  // Zod marks an input as optional wherever it would run on `undefined`, whether or not that passes.
  const isOptional = (inner: ZodSchema): boolean =>
    isOptionalOut(inner) || (wantsInput && inner._zod.optin !== undefined && takesUndefined(inner))
  const orFallback = (form: Form): Form => {
    const fallback = wantsInput ? [] : fallbackOf(schema)
    const name = `z.${def.type}()`
    return fallback.length === 0 ? form : { kind: 'union', members: [nodeFor(name, form), listedNode(name, fallback)] }
  }
  const withoutUndefined: Form = { kind: 'defined', base: innerType }
  switch (def.type) {
    case 'never':
      return listed([])
    case 'null':
      return listed([null])
    case 'undefined':
    case 'void':
      return listed([undefined])
    case 'nan':
      return listed([Number.NaN])
    case 'boolean':
      return listed([false, true])
    case 'enum':
    case 'literal':
      // Some releases take the values off the key of a partial record.
      return listed(
        values ??
          [...(def.values ?? Object.values(def.entries ?? {}))].filter((value) => parsedBy(schema, value).length > 0),
      )
    case 'success':
      return wantsInput ? { kind: 'alias', base: innerType } : listed([false, true])
    case 'nullable':
      return orValue(null)
    case 'optional':
      // Around a default it leaves no `undefined` in the output.
      return wantsInput || parsedBy(schema, undefined).some((output) => output === undefined)
        ? orValue(undefined)
        : { kind: 'alias', base: innerType }
    case 'default':
    case 'prefault':
      return aspect === 'input' && takesUndefined(schema) ? orValue(undefined) : orFallback(withoutUndefined)
    case 'catch':
      return aspect === 'input' ? orValue(undefined) : orFallback({ kind: 'alias', base: innerType })
    case 'nonoptional':
      return withoutUndefined
    case 'readonly':
      return { kind: 'alias', base: innerType }
    case 'lazy':
      return { kind: 'alias', base: schema._zod.innerType }
    case 'object': {
      const properties = Object.entries(shape).map(([key, node]) => ({
        key,
        node,
        optional: (isOptional(node) && aspect !== 'plain input') || isOptionalOut(node),
        undefinedIsAbsent: isOptional(node) || node._zod.optout !== undefined,
      }))
      const { catchall } = def
      if (!catchall || catchall._zod.def.type === 'never') return { kind: 'struct', properties }
      return {
        kind: 'struct',
        properties,
        nodesFor: () => [catchall],
        furtherKeys: once(() => [nodeFor('further keys', openRecordOf(catchall))]),
      }
    }
    case 'array':
      return { kind: 'array', element: def.element }
    case 'tuple': {
      const minLength = items.findLastIndex((item) => def.isOfZod3 || !isOptional(item)) + 1
      return {
        kind: 'array',
        prefix: items,
        element: def.rest ?? undefined,
        minLength,
        maxLength: def.rest ? undefined : items.length,
      }
    }
    case 'record':
      // Zod asks for every listed key, even one that a check then refuses.
      return hasOddKeys(schema)
        ? guarded(schema, recordFormOf(schema, read), wantsInput, read, false)
        : recordFormOf(schema, read)
    case 'set':
      return { kind: 'collection', key: def.valueType }
    case 'map':
      return { kind: 'collection', key: def.keyType, value: def.valueType }
    case 'union': {
      const union: Form = { kind: 'union', members: options }
      return def.inclusive === false && !def.discriminator ? guarded(schema, union, wantsInput, read, false) : union
    }
    case 'intersection':
      return guarded(schema, { kind: 'intersection', members: [def.left, def.right] }, wantsInput, read, true)
    case 'pipe':
      return pipeFormOf(schema, aspect, read)
    default:
      return undefined
  }
}

/** A form that Zod has rules of its own for: strict members of an intersection, or the members of `z.xor`. */
function guarded(schema: ZodSchema, form: Form, wantsInput: boolean, read: Reader, isPrecaution: boolean): Form {
  if (!wantsInput && cyclesFor(read).converts(schema)) return form
  return {
    kind: 'refinement',
    base: nodeFor(`z.${schema._zod.def.type}()`, form),
    test: (value) => parsedBy(schema, value).length > 0,
    isPrecaution,
  }
}

function hasOddKeys({ _zod: { def } }: ZodSchema): boolean {
  const { keyType } = def
  const isOdd = (key: unknown): boolean =>
    typeof key === 'symbol' || (keyType !== undefined && parsedBy(keyType, key).length === 0)
  return !def.partial && [...(keyType?._zod.values ?? [])].some(isOdd)
}

function recordFormOf(schema: ZodSchema, read: Reader): Form {
  const { keyType: key, valueType: value, partial } = schema._zod.def
  const keys = key?._zod.values
  if (!keys || partial)
    return {
      kind: 'dictionary',
      key,
      value,
      needsEveryKey: () => false,
      allowsKey: (name) => read(key).accepts(name) || read(key).accepts(Number(name)),
    }
  // A record over listed keys has them all, though some may be absent in its input.
  return {
    kind: 'struct',
    properties: Array.from(keys, (name) => ({ key: String(name), node: value, optional: false })),
  }
}

/** An async schema is refused later, with its path. */
const takesUndefined = (schema: ZodSchema): boolean =>
  unlessThrown(() => parsedBy(schema, undefined).length > 0) ?? true
