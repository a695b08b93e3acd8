import type { Space } from '../../core/spaces/space.js'
import type { Sort } from '../../core/values/plain-data.js'

/** A part of a source that has not been read yet: a codec, an array, a matrix. Reading one level at a time keeps deep and cyclic schemas safe. */
export type Node = unknown

/** Which values of a schema are wanted. */
export type Aspect =
  /** Those of its type, going by its guard where it has one. It is what `exhaust` gives. */
  | 'typed'
  /** Those of its type that its decoder can give. */
  | 'decoded'
  /** Those too that its guard accepts, though they do not survive being encoded and decoded. */
  | 'guarded'
  /** What it decodes. */
  | 'input'
  /** The same, without the second ways of writing a value, such as an absent key for a default. */
  | 'plain input'

export const isInput = (aspect: Aspect): boolean => aspect === 'input' || aspect === 'plain input'

/** A value that a sample stands for. It is `owned` if the library made it, not the caller. */
export interface Candidate {
  readonly value: unknown
  readonly owned: boolean
}

export interface Property {
  readonly key: string
  readonly node: Node
  readonly optional: boolean
  /** The key may also be set to `undefined`, whatever its node says. */
  readonly orUndefined?: boolean
  /** The `undefined` among its node's values is just a way to say that the key is optional. */
  readonly undefinedIsAbsent?: boolean
  /** It is optional only in an input, and every output has it. */
  readonly isInEveryOutput?: boolean
  /** For a key that the struct names without describing it. Its `node` then lacks some values that it allows. */
  readonly mention?: Mention
}

export interface Mention {
  /** What the struct does ask of the key. */
  readonly rules: readonly Node[]
  /** The values that its conditions speak of. */
  readonly suggestion?: Node
  /** The nodes that the suggestion unites. */
  readonly sources?: readonly Node[]
  /** The suggestion is only for a key that no other member describes. */
  readonly isFallback?: boolean
  /** Where a condition turns on its value: the values that fail that test, among others. */
  readonly others?: Node
}

export interface Lengths {
  readonly minLength?: number
  readonly maxLength?: number
}

/** What an input ends as, where that is one `among` a few values. */
export interface Outcome {
  readonly value: unknown
  readonly among: number
}

/** What a schema says of a leaf. The bounds of a Date are in milliseconds. */
export interface Declared extends Lengths {
  readonly min?: number | bigint
  readonly max?: number | bigint
  /** Bounds that are not themselves allowed. */
  readonly above?: number | bigint
  readonly below?: number | bigint
  readonly isInteger?: boolean
  readonly multipleOf?: number | bigint
  readonly patterns?: readonly RegExp[]
  readonly formats?: readonly string[]
  /** Values that are worth trying. */
  readonly examples?: readonly unknown[]
  /** For a leaf whose values are converted. */
  outcomeOf?(input: unknown): Outcome | undefined
  /** What is only guessed, from a name. Numbers may be values, bounds or lengths. */
  readonly hints?: {
    readonly numbers: readonly number[]
    readonly patterns: readonly RegExp[]
    readonly words: readonly string[]
  }
}

/** A leaf with no end of values, or none that can be listed. */
interface Sampled {
  readonly kind: 'sampled'
  candidatesFrom(sample: unknown): Candidate[]
  /** With it, the leaf's values are of some sorts; without, nothing is known of it. */
  admits?(sort: Sort): boolean
  readonly declared?: Declared
  /** It takes no more care of a number than `declared` says. */
  readonly isFullyDeclared?: boolean
  /** For a custom codec: what else can be found out about it. */
  readonly opaque?: Opaque
}

/** A codec that hides its structure. */
export interface Opaque {
  /** What it may be built on, likeliest first. Of each group, the first guess that gives values is taken. */
  guesses(): Node[][]
  /** A node with exactly its values, where there is evidence for one. */
  structure?(): Node | undefined
  /** What it decodes an input to, if it does. */
  decode(input: unknown): [unknown] | []
  /** Whether a value of its type comes back from being encoded and decoded. */
  survives(value: unknown): boolean
  /** Says something of the codec once, however often it is derived. */
  warn(warning: string): void
}

export type Form =
  | { readonly kind: 'listed'; readonly values: readonly unknown[] }
  | { readonly kind: 'given'; readonly space: Space; readonly overridden?: boolean }
  | Sampled
  | {
      readonly kind: 'struct'
      readonly properties: readonly Property[]
      /** Optional keys that it is known to have, and whose values are not known. */
      readonly unreadKeys?: readonly string[]
      /** What it asks of a key that it does not declare, should another member of an intersection. */
      nodesFor?(key: string): readonly Node[]
      /** Dictionaries of the keys that it describes without naming them. Only `explore` adds such keys. */
      furtherKeys?(hasOthers: boolean): readonly Node[]
    }
  | {
      readonly kind: 'dictionary'
      readonly key: Node
      readonly value: Node
      /** Whether an object needs all the keys, where they can be listed. */
      needsEveryKey(): boolean
      /** Whether an object may have this key, be it one of the dictionary's or not. */
      allowsKey(key: string): boolean
    }
  /** `prefix` is for the first elements and `element` for the rest. A tuple is a prefix with one length. */
  | ({
      readonly kind: 'array'
      readonly prefix?: readonly Node[]
      readonly element?: Node
      readonly isUnique?: boolean
    } & Lengths)
  /** A Set, or with `value` a Map. */
  | ({ readonly kind: 'collection'; readonly key: Node; readonly value?: Node } & Lengths)
  | { readonly kind: 'union'; readonly members: readonly Node[] }
  | { readonly kind: 'intersection'; readonly members: readonly Node[] }
  | {
      readonly kind: 'refinement'
      readonly base: Node
      test(value: unknown): boolean
      readonly declared?: Declared
      /** It is expected to pass everything, so a large base is only probed, and its values checked as they come. */
      readonly isPrecaution?: boolean
      /** It follows from keywords that have no structure, and is no rule that someone wrote as a function. */
      readonly isImplied?: boolean
    }
  /** What `convert` makes of the values of `base`. Where those have no end, the values of `instead` serve if it is given. */
  | {
      readonly kind: 'conversion'
      readonly base: Node
      convert(value: unknown): [unknown] | []
      readonly declared?: Declared
      readonly instead?: Node
      /** What is converted are the inputs of `base`, whichever values of the whole are wanted. */
      readonly isOfInputs?: boolean
      /** The value of `base` that gives a value, where that is known. */
      readonly invert?: (value: unknown) => unknown
    }
  /** The values of `base` but `undefined`. */
  | { readonly kind: 'defined'; readonly base: Node }
  | { readonly kind: 'alias'; readonly base: Node }
  | { readonly kind: 'recursion'; body(): Node }

/** Among the values of `node`, those that the schema rejects break one rule alone. */
export interface Loosened {
  readonly node: Node
  readonly reason: string
}

export interface FarEnd {
  readonly node: Node
  /** What the pipe gives for one of the values of `node`, or of its own. */
  outputOf(value: unknown): unknown
}

/** One level of a schema, in terms that belong to no schema library. Its tests throw only to refuse the schema. */
export type Shape = Form & {
  readonly name: string
  accepts(value: unknown): boolean
  /** For a value that `accepts` refuses: whether the schema might take it, given years. */
  isTooSlowToJudge?(value: unknown): boolean
  /** Its form has only the usual values, so no list of them is whole. */
  readonly isPartial?: boolean
  /** The same schema with values that the stored lists of edges lack. */
  readonly fuller?: Node
  /** For inputs that may leave out their last parts: the shape of those that do not, from which mistakes start. */
  readonly inFull?: Shape
  /** For a pipe: its values as found by working backwards. */
  farEnd?(): FarEnd | undefined
  /** For a member of a union that is another way to reach the values of the others, so that it is not counted. */
  readonly isRepeat?: boolean
  /** For a member of a union whose values the other members cover, so that it is no loss if it gives none. */
  readonly isSpare?: boolean
  /** For a schema whose conditions each add values of their own: the same schema, with the conditions only as filters. */
  readonly unbranched?: Node
  /** The same schema with one rule left out, for each rule that its structure does not show how to break. */
  loosened?(): readonly Loosened[]
  /** For an object with conditions: the kinds of object that some `keys` must be broken in, to be wrong in one way only. */
  cases?(): readonly { readonly node: Node; readonly keys: readonly string[] }[]
  /** For a class or a brand, which has values though none can be made: what to say where one is needed. */
  readonly whyUnmade?: string
  /** For a whole source that it is an error to find empty: what to say then. */
  readonly whenEmpty?: string
}

export type ShapeOf<K extends Shape['kind']> = Extract<Shape, { kind: K }>

/** `steps` is the path at which the node stands, for errors. */
export type Reader = (node: Node, steps?: string) => Shape

export function ofKind<K extends Shape['kind']>(shapes: readonly Shape[], kind: K): ShapeOf<K>[] {
  return shapes.filter((shape): shape is ShapeOf<K> => shape.kind === kind)
}

export function nodesIn(shape: Shape): readonly Node[] {
  switch (shape.kind) {
    case 'listed':
    case 'given':
    case 'sampled':
      return []
    case 'struct':
      return shape.properties.map(({ node }) => node)
    case 'dictionary':
    case 'collection':
      return shape.value ? [shape.key, shape.value] : [shape.key]
    case 'array':
      return [...(shape.prefix ?? []), ...(shape.element ? [shape.element] : [])]
    case 'union':
    case 'intersection':
      return shape.members
    case 'refinement':
    case 'conversion':
    case 'defined':
    case 'alias':
      return [shape.base]
    case 'recursion':
      return [shape.body()]
  }
}
