// What is used of Zod 4: the definitions that it documents for library authors, under `_zod`.

import { hasIdentity, isPromise } from '../../../core/values/plain-data.js'

export interface Payload {
  value: unknown
  readonly issues: unknown[]
}

export interface ZodCheck {
  readonly _zod: {
    readonly def: {
      readonly check?: string
      readonly value?: unknown
      readonly inclusive?: boolean
      readonly minimum?: number
      readonly maximum?: number
      readonly length?: number
      readonly size?: number
      readonly format?: string
      readonly pattern?: RegExp
      /** The options of a URL, and of a JWT. */
      readonly protocol?: RegExp
      readonly hostname?: RegExp
      readonly alg?: string
      readonly mime?: readonly string[]
      readonly fn?: unknown
      when?(payload: Payload): boolean
    }
    check(payload: Payload): unknown
  }
}

export interface ZodSchema {
  readonly _zod: {
    readonly def: {
      readonly type: string
      readonly check?: string
      readonly checks?: readonly ZodCheck[]
      readonly coerce?: boolean
      /** Zod 3 judges an absent key as `undefined`, and wants every element of a tuple. */
      readonly isOfZod3?: boolean
      readonly shape?: Readonly<Record<string, ZodSchema>>
      readonly catchall?: ZodSchema
      readonly element?: ZodSchema
      readonly items?: readonly ZodSchema[]
      readonly rest?: ZodSchema | null
      readonly options?: readonly ZodSchema[]
      /** False for `z.xor`, and for a discriminated union. */
      readonly inclusive?: boolean
      readonly discriminator?: string
      readonly left?: ZodSchema
      readonly right?: ZodSchema
      readonly keyType?: ZodSchema
      readonly valueType?: ZodSchema
      readonly partial?: boolean
      readonly innerType?: ZodSchema
      readonly in?: ZodSchema
      readonly out?: ZodSchema
      readonly getter?: () => ZodSchema
      readonly defaultValue?: unknown
      /** The members of an enum, and the values of a literal. */
      readonly entries?: Readonly<Record<string, unknown>>
      readonly values?: readonly unknown[]
      readonly transform?: unknown
      readonly reverseTransform?: unknown
      readonly fn?: unknown
    }
    /** The values of an enum or literal. */
    readonly values?: ReadonlySet<unknown>
    readonly pattern?: RegExp
    /** Set where a key may be absent in the input, and in the output. */
    readonly optin?: string
    readonly optout?: string
    /** What a lazy schema stands for, made once. */
    readonly innerType?: ZodSchema
    readonly constr: new (def: object) => ZodSchema
    run(payload: Payload, context: { async: false; direction?: 'backward' }): Payload | Promise<Payload>
  }
}

export const isZod = (value: unknown): value is ZodSchema =>
  hasIdentity(value) &&
  '_zod' in value &&
  typeof Object(value._zod).run === 'function' &&
  typeof Object(value._zod).def?.type === 'string'

/** The schemas one level down. */
export function schemasIn({ _zod: { def, innerType } }: ZodSchema): ZodSchema[] {
  const { shape = {}, items = [], options = [] } = def
  const ofContainers = [def.element, def.rest, def.left, def.right, def.keyType, def.valueType]
  const ofWrappers = [def.innerType, def.in, def.out, def.getter && innerType]
  return [...Object.values(shape), ...items, ...options, ...ofContainers, ...ofWrappers].filter(isZod)
}

/** An async schema is refused when it first judges a value. Until then, its promises must not go unhandled. */
export function ignoreIfAsync(result: unknown): void {
  if (isPromise(result)) result.then(undefined, () => {})
}
