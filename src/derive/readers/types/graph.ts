// What the compiler found out about a type, as plain data. The plugin writes it into the test file, so that the tests
// load no compiler. Types refer to each other by their position in the list, and the first is the one that was asked for.
//
//   type Job = { retry?: boolean }   [alias Job → 1, object { retry? → 2 }, values false, true]

export type TypeGraph = readonly TypeNode[]

/** A value as its `typeof` and its text, as JSON has no bigint, `undefined` or `Infinity`. */
export type Literal = readonly [type: string, text: string]

/** JSDoc tags, such as `minimum`, with their texts. */
export type Tags = Readonly<Record<string, string>>

export type Primitive = 'string' | 'number' | 'bigint' | 'symbol'

/** What stands between the texts of a template literal. */
export type Hole = 'string' | 'number' | 'bigint' | 'Uppercase' | 'Lowercase' | 'Capitalize' | 'Uncapitalize'

export interface Member {
  readonly key: string
  readonly type: number
  readonly optional: boolean
  readonly orUndefined: boolean
}

export type TypeForm =
  | { readonly kind: 'values'; readonly values: readonly Literal[] }
  | { readonly kind: 'any'; readonly of: Primitive | 'object' | 'unknown' }
  | { readonly kind: 'text'; readonly texts: readonly string[]; readonly holes: readonly Hole[] }
  | { readonly kind: 'alias'; readonly type: number; readonly tags?: Tags }
  | { readonly kind: 'union'; readonly members: readonly number[] }
  | {
      readonly kind: 'object'
      readonly members: readonly Member[]
      /** Only there may a key have values that an index signature rules out. */
      readonly isIntersection: boolean
      readonly indexes: readonly (readonly [key: number, value: number])[]
    }
  | {
      readonly kind: 'array'
      readonly prefix: readonly number[]
      readonly required: number
      readonly rest?: number
      readonly suffix?: readonly number[]
    }
  | { readonly kind: 'collection'; readonly key: number; readonly value?: number }
  | { readonly kind: 'function' | 'promise'; readonly type: number }
  | { readonly kind: 'built-in' }
  /** Never made up. `what` is a phrase such as "a class", and `of` is what can be told of its values at run time. */
  | { readonly kind: 'unmade'; readonly what: string; readonly of: Primitive | 'object' | 'unknown' }
  /** The compiler could not resolve it. */
  | { readonly kind: 'broken'; readonly problem: string }

export type TypeNode = TypeForm & { readonly name: string }

export const literalOf = (value: unknown): Literal => [typeof value, String(value)]

export function valueOfLiteral([type, text]: Literal): unknown {
  if (type === 'string') return text
  if (type === 'number') return Number(text)
  if (type === 'bigint') return BigInt(text)
  return type === 'undefined' ? undefined : JSON.parse(text)
}

export function typesIn(node: TypeNode): readonly number[] {
  switch (node.kind) {
    case 'alias':
    case 'function':
    case 'promise':
      return [node.type]
    case 'union':
      return node.members
    case 'object':
      return [...node.members.map(({ type }) => type), ...node.indexes.flat()]
    case 'array':
      return [...node.prefix, ...(node.rest === undefined ? [] : [node.rest]), ...(node.suffix ?? [])]
    case 'collection':
      return node.value === undefined ? [node.key] : [node.key, node.value]
    default:
      return []
  }
}
