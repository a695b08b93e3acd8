import * as t from 'io-ts'
import { isCodec } from './io-ts.js'

const unionOf = ([first, second, ...rest]: t.Mixed[]): t.Mixed =>
  second ? t.union([first, second, ...rest]) : (first ?? t.never)

/**
 * Interprets an `io-ts/Schema` as a codec. io-ts has its own interpreter, but only from 2.2 on, and its
 * `number` hides its structure. Each use of a primitive is a new codec, so that an override finds just its own schema.
 */
const schemable = {
  URI: 'exhaust-ts',
  get string() {
    return t.readonly(t.string, 'string')
  },
  get number() {
    return t.refinement(t.number, (n) => !Number.isNaN(n), 'number')
  },
  get boolean() {
    return t.readonly(t.boolean, 'boolean')
  },
  UnknownArray: t.UnknownArray,
  UnknownRecord: t.UnknownRecord,
  literal: (...values: (string | number | boolean | null)[]) =>
    unionOf(values.map((value) => (value === null ? t.readonly(t.null) : t.literal(value)))),
  nullable: (or: t.Mixed) => t.union([t.null, or]),
  type: t.type,
  struct: t.type,
  partial: t.partial,
  record: (codomain: t.Mixed) => t.record(t.string, codomain),
  array: t.array,
  tuple: (...components: [t.Mixed]) => t.tuple(components),
  intersect: (right: t.Mixed) => (left: t.Mixed) => t.intersection([left, right]),
  sum: () => (members: t.Props) => unionOf(Object.values(members)),
  union: (...members: t.Mixed[]) => unionOf(members),
  refine: (test: (value: unknown) => boolean, id: string) => (from: t.Mixed) => t.refinement(from, test, id),
  lazy: (id: string, define: () => t.Mixed) => t.recursion(id, define),
  readonly: t.readonly,
}

/** The codec for a schema, or `undefined` if `schema` is some other function. */
export function codecOfSchema(schema: CallableFunction): unknown {
  try {
    const codec: unknown = Reflect.apply(schema, undefined, [schemable])
    return isCodec(codec) ? codec : undefined
  } catch {
    return undefined
  }
}
