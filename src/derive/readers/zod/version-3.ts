// Gives a Zod 3 schema the definition that Zod 4 would have for it, so that one reader serves both.
//
//   z.string().min(1).refine(f)   in Zod 3   ZodEffects(ZodString with the check min)
//                                 here       a string with the checks min_length and custom

import { memoize, once } from '../../../core/memo.js'
import { isObject, read } from '../../../core/values/plain-data.js'
import { showThrown } from '../../../core/values/show.js'
import { checkedBy } from './parsing.js'
import type { Payload, ZodCheck, ZodSchema } from './schema.js'

/** What is used of Zod 3. */
interface Zod3 {
  readonly constructor: new (def: object) => Zod3
  readonly _def: { readonly typeName: string; readonly [field: string]: unknown }
  safeParse(input: unknown): {
    readonly success: boolean
    readonly data?: unknown
    readonly error?: { readonly issues: unknown[] }
  }
}

type Definition = ZodSchema['_zod']['def']
type Parse = (input: unknown) => ReturnType<Zod3['safeParse']>

export const isZod3 = (value: unknown): value is Zod3 =>
  isObject(value) &&
  typeof read(value, 'safeParse') === 'function' &&
  /^Zod/.test(String(Object(read(value, '_def')).typeName))

/** Runs `parse` as Zod 4 runs a schema or a check. */
const running =
  (parse: Parse) =>
  (payload: Payload): Payload => {
    const { success, data } = parseAtOnce(parse, payload.value)
    if (success) payload.value = data
    else payload.issues.push('rejected')
    return payload
  }

function parseAtOnce(parse: Parse, input: unknown): ReturnType<Parse> {
  try {
    return parse(input)
  } catch (error) {
    throw /[Aa]sync/.test(showThrown(error)) ? new Error('Promise during synchronous parse') : error
  }
}

/** A schema that parses with `parseBare`, and then applies its checks. */
function adapted(def: Definition, parseBare: Parse, traits: Partial<ZodSchema['_zod']> = {}): ZodSchema {
  const run = (payload: Payload): Payload => {
    const checked = running(parseBare)(payload).issues.length > 0 ? [] : checkedBy(def.checks ?? [], payload.value)
    return checked.length > 0
      ? Object.assign(payload, { value: checked[0] })
      : { value: payload.value, issues: ['rejected'] }
  }
  class WithOtherChecks {
    readonly _zod: ZodSchema['_zod']
    constructor(other: object) {
      this._zod = adapted(Object.create(def, { checks: { value: Object(other).checks } }), parseBare, traits)._zod
    }
  }
  // Getters keep the parts of a lazy schema from being made before they are wanted.
  return { _zod: Object.create(traits, Object.getOwnPropertyDescriptors({ def, run, constr: WithOtherChecks })) }
}

export const asZod4: (schema: Zod3) => ZodSchema = memoize((schema) => {
  const def = Object(schema._def)
  const type = String(def.typeName).slice('Zod'.length).toLowerCase()
  if (type === 'effects') return withEffect(schema)
  if (type === 'branded') return asZod4(def.type)
  const either = def.checks?.find(({ kind, version }: Zod3Check) => (kind === 'ip' || kind === 'cidr') && !version)
  if (either) {
    const ofVersion = (version: string): Zod3 =>
      new schema.constructor({
        ...def,
        checks: def.checks.map((check: Zod3Check) => (check === either ? { ...check, version } : check)),
      })
    return adapted({ type: 'union', options: ['v4', 'v6'].map(ofVersion).map(asZod4) }, (input) =>
      schema.safeParse(input),
    )
  }
  const bare = new schema.constructor({ ...def, checks: [], ...NO_SIZES })
  const parseBare: Parse = (input) => bare.safeParse(input)
  const make = (fields: Partial<Definition>, traits?: Partial<ZodSchema['_zod']>): ZodSchema =>
    adapted({ type, checks: checksOfZod3(schema), ...fields }, parseBare, traits)
  const inner = def.innerType && asZod4(def.innerType)
  switch (type) {
    case 'literal':
      return make({}, { values: new Set([def.value]) })
    case 'enum':
    case 'nativeenum':
      return make(
        { type: 'enum' },
        { values: new Set(Object.values(def.values).filter((value) => parseBare(value).success)) },
      )
    case 'optional':
      return make({ innerType: inner }, { optin: 'optional', optout: 'optional' })
    case 'default':
    case 'catch':
      // The default of Zod 3 goes through the inner schema, as the prefault of Zod 4 does.
      return make({ type: type === 'default' ? 'prefault' : type, innerType: inner }, { optin: 'optional' })
    case 'nullable':
    case 'readonly':
      return make({ innerType: inner }, optionalityOf(inner))
    case 'object': {
      const catchall =
        def.catchall._def.typeName !== 'ZodNever' || def.unknownKeys === 'strict'
          ? asZod4(def.catchall)
          : def.unknownKeys === 'passthrough'
            ? UNKNOWN
            : undefined
      const shape = once(() =>
        Object.fromEntries(Object.entries<Zod3>(def.shape()).map(([key, field]) => [key, asZod4(field)])),
      )
      return adapted(
        {
          type,
          isOfZod3: true,
          catchall,
          get shape() {
            return shape()
          },
        },
        parseBare,
      )
    }
    case 'array':
      return make({ element: asZod4(def.type) })
    case 'tuple':
      return make({ isOfZod3: true, items: def.items.map(asZod4), rest: def.rest && asZod4(def.rest) })
    case 'union':
    case 'discriminatedunion': {
      const options: ZodSchema[] = def.options.map(asZod4)
      return make(
        { type: 'union', options, discriminator: def.discriminator },
        optionalityOf(options.find(({ _zod }) => _zod.optout)),
      )
    }
    case 'intersection':
      return make({ left: asZod4(def.left), right: asZod4(def.right) })
    case 'record':
    case 'map':
    case 'set':
      // A record of Zod 3 needs none of its keys.
      return make({ keyType: def.keyType && asZod4(def.keyType), valueType: asZod4(def.valueType), partial: true })
    case 'pipeline':
      return make(
        { type: 'pipe', in: asZod4(def.in), out: asZod4(def.out) },
        { optin: asZod4(def.in)._zod.optin, optout: asZod4(def.out)._zod.optout },
      )
    case 'lazy': {
      const target = once(() => asZod4(def.getter()))
      return make(
        { getter: def.getter },
        {
          get innerType() {
            return target()
          },
        },
      )
    }
    case 'any':
    case 'unknown':
      return make({}, { optin: 'optional', optout: 'optional' })
    default:
      return make({ coerce: def.coerce }, type === 'undefined' ? { optin: 'optional' } : {})
  }
})

const UNKNOWN = adapted({ type: 'unknown' }, (data) => ({ success: true, data }))

const optionalityOf = (inner: ZodSchema | undefined): Partial<ZodSchema['_zod']> => ({
  optin: inner?._zod.optin,
  optout: inner?._zod.optout,
})

/** A refinement is one more check, and a transform or a preprocess is a pipe. */
function withEffect(schema: Zod3): ZodSchema {
  const { effect, schema: base } = Object(schema._def)
  const inner = asZod4(base)
  const fn = effect.transform ?? effect.refinement
  // The same effect around a schema that takes anything shows what the effect alone does.
  const alone = new schema.constructor({ ...schema._def, schema: ANYTHING_OF_ZOD_3 })
  const parseAlone: Parse = (input) => alone.safeParse(input)
  if (effect.type === 'refinement') {
    const check: ZodCheck = { _zod: { def: { check: 'custom', fn }, check: running(parseAlone) } }
    return new inner._zod.constr({ checks: [...(inner._zod.def.checks ?? []), check] })
  }
  const transform = adapted({ type: 'transform', transform: fn }, parseAlone)
  const [first, out] = effect.type === 'preprocess' ? [transform, inner] : [inner, transform]
  const traits = { optin: first === transform ? 'optional' : inner._zod.optin, optout: out._zod.optout }
  return adapted({ type: 'pipe', in: first, out }, (input) => schema.safeParse(input), traits)
}

const ANYTHING_OF_ZOD_3 = { _parseSync: ({ data }: { data: unknown }) => ({ status: 'valid', value: data }) }

const NO_SIZES = { minLength: null, maxLength: null, exactLength: null, minSize: null, maxSize: null }

/** Its checks, each of which runs as a Zod 3 schema with that check alone. */
function checksOfZod3(schema: Zod3): ZodCheck[] {
  const def = Object(schema._def)
  const checkWith = (own: object, declared: ZodCheck['_zod']['def']): ZodCheck => {
    const alone = once(() => new schema.constructor({ ...def, checks: [], ...NO_SIZES, coerce: false, ...own }))
    return { _zod: { def: declared, check: running((input) => alone().safeParse(input)) } }
  }
  const sizes = Object.keys(NO_SIZES).flatMap((field): ZodCheck[] => {
    const { value } = def[field] ?? {}
    const [least, most] = [
      field.startsWith('max') ? 0 : value,
      field.startsWith('min') ? Number.POSITIVE_INFINITY : value,
    ]
    const fits: Parse = (data) => ({
      data,
      success: [...Object(data)].length >= least && [...Object(data)].length <= most,
    })
    return value === undefined
      ? []
      : [{ _zod: { def: declaredOfLength(field.replace(/Length|Size/, ''), value), check: running(fits) } }]
  })
  return [
    ...(def.checks ?? []).map((check: Zod3Check) =>
      checkWith({ checks: [check] }, declaredOfCheck(check, def.typeName)),
    ),
    ...sizes,
  ]
}

function declaredOfLength(kind: string, value: number): ZodCheck['_zod']['def'] {
  if (kind === 'min') return { check: 'min_length', minimum: value }
  return kind === 'max' ? { check: 'max_length', maximum: value } : { check: 'length_equals', length: value }
}

interface Zod3Check {
  readonly kind: string
  readonly value?: string | number | bigint
  readonly inclusive?: boolean
  readonly regex?: RegExp
  readonly version?: string
  readonly alg?: string
}

/** Zod 4 has a pattern for these, where Zod 3 keeps its own to itself. */
const PATTERNS: Readonly<Record<string, (text: string) => string>> = {
  startsWith: (text) => `^${text}.*`,
  endsWith: (text) => `.*${text}$`,
  includes: (text) => text,
  cuid: () => '^[cC][0-9a-z]{6,}$',
  cuid2: () => '^[0-9a-z]+$',
  nanoid: () => '^[a-zA-Z0-9_-]{21}$',
}

function declaredOfCheck(
  { kind, value, inclusive = true, regex, version = '', alg }: Zod3Check,
  typeName: string,
): ZodCheck['_zod']['def'] {
  if (kind === 'trim' || kind.endsWith('Case')) return { check: 'overwrite' }
  if (typeName === 'ZodString' && ['min', 'max', 'length'].includes(kind)) return declaredOfLength(kind, Number(value))
  if (kind === 'min' || kind === 'max')
    return { check: kind === 'min' ? 'greater_than' : 'less_than', value, inclusive }
  if (kind === 'multipleOf') return { check: 'multiple_of', value }
  if (kind === 'int' || kind === 'finite')
    return { check: 'number_format', format: kind === 'int' ? 'safeint' : 'float64' }
  const source = PATTERNS[kind]?.(String(value).replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))
  const format = kind === 'ip' || kind === 'cidr' ? kind + version : kind
  return {
    check: 'string_format',
    format,
    alg,
    pattern: regex ?? (source === undefined ? undefined : new RegExp(source)),
  }
}
