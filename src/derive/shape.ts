import type { Space } from '../core/spaces/space.js'
import type { Sort } from '../core/values/plain-data.js'

/** A part of a source that has not been read yet: a codec, an array, a matrix. Reading one level at a time keeps deep and cyclic schemas safe. */
export type Node = unknown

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
}

export type Form =
  | { readonly kind: 'listed'; readonly values: readonly unknown[] }
  | { readonly kind: 'given'; readonly space: Space; readonly overridden?: boolean }
  /** With `admits`, it takes every value of some sorts; without, nothing is known of it. */
  | { readonly kind: 'sampled'; candidatesFrom(sample: unknown): Candidate[]; admits?(sort: Sort): boolean }
  | { readonly kind: 'struct'; readonly properties: readonly Property[] }
  | {
      readonly kind: 'dictionary'
      readonly key: Node
      readonly value: Node
      /** Whether an object needs all the keys, where they can be listed. */
      needsEveryKey(): boolean
      /** Whether an object may have this key, be it one of the dictionary's or not. */
      allowsKey(key: string): boolean
    }
  | { readonly kind: 'array'; readonly element: Node }
  | { readonly kind: 'tuple'; readonly members: readonly Node[] }
  | { readonly kind: 'union'; readonly members: readonly Node[] }
  | { readonly kind: 'intersection'; readonly members: readonly Node[] }
  | { readonly kind: 'refinement'; readonly base: Node; test(value: unknown): boolean }
  | { readonly kind: 'alias'; readonly base: Node }
  | { readonly kind: 'recursion'; body(): Node }

/** One level of a schema, in terms that belong to no schema library. None of its tests throws. */
export type Shape = Form & { readonly name: string; accepts(value: unknown): boolean }

export type ShapeOf<K extends Shape['kind']> = Extract<Shape, { kind: K }>

/** `steps` is the path at which the node stands, for errors. */
export type Reader = (node: Node, steps?: string) => Shape

export function ofKind<K extends Shape['kind']>(shapes: readonly Shape[], kind: K): ShapeOf<K>[] {
  return shapes.filter((shape): shape is ShapeOf<K> => shape.kind === kind)
}

export function nodesIn(shape: Shape): readonly Node[] {
  if ('members' in shape) return shape.members
  if ('base' in shape) return [shape.base]
  if (shape.kind === 'struct') return shape.properties.map(({ node }) => node)
  if (shape.kind === 'dictionary') return [shape.key, shape.value]
  if (shape.kind === 'array') return [shape.element]
  return shape.kind === 'recursion' ? [shape.body()] : []
}
