// Nodes that no schema has, which readers make up to say what a schema means.

import { memoize } from '../../core/memo.js'
import { sameValue } from '../../core/values/equality.js'
import { isMap, isObject, isPlainObject, isSet, type Sort, sortOf } from '../../core/values/plain-data.js'
import type { Aspect, Candidate, Form, Node, Reader, Shape } from './shape.js'

/** A node that knows its own shape has this method. It is registered, so that each build reads the other's nodes. */
export const READ = Symbol.for('exhaust-ts.read')

/** A node for a shape that a reader has made up. */
export const nodeOf = (shapeIn: (aspect: Aspect, read: Reader) => Shape): Node => ({ [READ]: shapeIn })

/** A node whose values are those that its structure says. */
export const nodeFor = (name: string, form: Form): Node =>
  nodeOf((_, read) => ({ ...form, name, accepts: (value) => fitsForm(form, value, read) }))

function fitsForm(form: Form, value: unknown, read: Reader): boolean {
  const fits = (node: Node, part: unknown): boolean => read(node).accepts(part)
  switch (form.kind) {
    case 'listed':
      return form.values.some((listed) => sameValue(listed, value))
    case 'given':
      return form.space.has(value)
    case 'sampled':
      return form.candidatesFrom(value).length > 0
    case 'struct':
      return (
        isPlainObject(value) &&
        form.properties.every(({ key, node, optional, orUndefined }) => {
          const isLeftOut = Object.hasOwn(value, key) ? orUndefined && value[key] === undefined : optional
          return isLeftOut || fits(node, value[key])
        })
      )
    case 'dictionary':
      return (
        isPlainObject(value) && Object.keys(value).every((key) => fits(form.key, key) && fits(form.value, value[key]))
      )
    case 'array': {
      const { prefix = [], element, minLength = 0, maxLength = Number.POSITIVE_INFINITY } = form
      if (!Array.isArray(value) || value.length < minLength || value.length > maxLength) return false
      return value.every((item, i) => fits(prefix[i] ?? element, item))
    }
    case 'collection':
      return form.value
        ? isMap(value) && [...value].every(([key, item]) => fits(form.key, key) && fits(form.value, item))
        : isSet(value) && [...value].every((key) => fits(form.key, key))
    case 'union':
      return form.members.some((member) => fits(member, value))
    case 'intersection':
      return form.members.every((member) => fits(member, value))
    case 'refinement':
      return fits(form.base, value) && form.test(value)
    case 'conversion':
      return true
    case 'defined':
      return value !== undefined && fits(form.base, value)
    case 'alias':
      return fits(form.base, value)
    case 'recursion':
      return fits(form.body(), value)
  }
}

export const tupleOf = (prefix: readonly Node[]): Form => ({
  kind: 'array',
  prefix,
  minLength: prefix.length,
  maxLength: prefix.length,
})

/** Every value of some sorts. */
export function anyOf(admits: (sort: Sort) => boolean): Form {
  const candidatesFrom = (value: unknown): Candidate[] => (admits(sortOf(value)) ? [{ value, owned: false }] : [])
  return { kind: 'sampled', admits, candidatesFrom }
}

export const ANY_STRING = nodeFor(
  'string',
  anyOf((sort) => sort === 'string'),
)
export const ANYTHING = nodeFor(
  'unknown',
  anyOf(() => true),
)

export const listedNode = (name: string, values: readonly unknown[]): Node => nodeFor(name, { kind: 'listed', values })

export const openRecordOf = (value: Node, key = ANY_STRING): Form => ({
  kind: 'dictionary',
  key,
  value,
  needsEveryKey: () => false,
  allowsKey: () => true,
})

export const nodeOfShape = memoize((shape: Shape): Node => nodeOf(() => shape))

/** A member of a union that is not missed if it gives no value. */
export const spare = (node: Node): Node => nodeOf((_, read) => ({ ...read(node), isSpare: true }))

/** The same values, with one that the schema itself names, such as its default, among those that are tried. */
export function withOwnValue(shape: Shape, value: unknown): Node {
  const { name, accepts } = shape
  const base = nodeOf(() => ({ ...shape, fuller: undefined }))
  if (!isObject(value))
    return nodeOf(() => ({
      kind: 'refinement',
      base,
      test: () => true,
      declared: { examples: [value] },
      isPrecaution: true,
      name,
      accepts,
    }))
  const own = nodeOf(() => ({
    kind: 'listed',
    values: [value].filter(accepts),
    isSpare: true,
    isRepeat: true,
    name,
    accepts,
  }))
  return nodeOf(() => ({ kind: 'union', members: [spare(base), own], name, accepts }))
}
