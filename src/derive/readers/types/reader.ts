import { ExhaustError } from '../../../core/errors/errors.js'
import { spaceIfInstance } from '../../../core/instance.js'
import { once } from '../../../core/memo.js'
import { isVouchedFor } from '../../../core/spaces/vouched.js'
import type { Cases } from '../../../core/values/markers.js'
import { CASES, Label } from '../../../core/values/markers.js'
import { copy, isObject } from '../../../core/values/plain-data.js'
import { quote } from '../../../core/values/show.js'
import { contentsIn } from '../../../core/values/substitute.js'
import type { Test } from '../../leaves/leaves.js'
import { mergeDeclared } from '../../shapes/declared.js'
import { listedNode, nodeFor, nodeOf, openRecordOf } from '../../shapes/nodes.js'
import type { Form, Node, Reader, Shape } from '../../shapes/shape.js'
import { type Tags, type TypeGraph, type TypeNode, typesIn, valueOfLiteral } from './graph.js'
import type { Formats } from './leaves.js'
import { anyLeaf, builtInLeaf, hasSort, lengthsOfItems, rulesOf, textLeaf } from './leaves.js'

type TypeOfKind<K> = Extract<TypeNode, { kind: K }>

const NO_TAGS: Tags = {}

/** Gives the shapes of a type. `given` has the sources of the option `types`. */
export class TypeReader {
  private readonly cycleStarts = new Set<number>()
  private readonly nodes = new Map<string, Node>()

  constructor(
    private readonly graph: TypeGraph,
    private readonly given: ReadonlyMap<string, Node>,
    private readonly formats: Formats,
  ) {
    this.survey()
  }

  /** Finds the types that lead back to themselves, and refuses one that is broken. */
  private survey(): void {
    const [seen, path] = [new Set<number>(), new Set<number>()]
    const stack = [{ index: 0, isLeaving: false }]
    for (let step = stack.pop(); step; step = stack.pop()) {
      const { index, isLeaving } = step
      const type = this.graph[index]
      if (isLeaving) path.delete(index)
      else if (path.has(index)) this.cycleStarts.add(index)
      else if (seen.size < seen.add(index).size && !this.given.has(type.name)) {
        if (type.kind === 'broken') throw new ExhaustError('INVALID', type.problem)
        path.add(index)
        stack.push({ index, isLeaving: true })
        for (const inner of typesIn(type).toReversed()) stack.push({ index: inner, isLeaving: false })
      }
    }
  }

  /** `tags` are those of the key or alias that leads to the type. */
  nodeAt(index: number, tags = NO_TAGS): Node {
    const key = tags === NO_TAGS ? String(index) : index + JSON.stringify(tags)
    const node = this.nodes.get(key) ?? this.newNode(index, tags)
    this.nodes.set(key, node)
    return node
  }

  private newNode(index: number, tags: Tags): Node {
    const type = this.graph[index]
    const node = nodeOf((_, read) => this.shapeOf(type, tags, read))
    return this.cycleStarts.has(index) ? nodeFor(type.name, { kind: 'recursion', body: () => node }) : node
  }

  private shapeOf(type: TypeNode, tags: Tags, read: Reader): Shape {
    const { name } = type
    const shape = (form: Form): Shape => read(nodeFor(name, form))
    const source = this.given.get(name)
    if (source !== undefined) {
      const space = spaceIfInstance(source)
      return { ...shape({ kind: 'alias', base: source }), isPartial: !space || !isVouchedFor(space) }
    }
    const rules = rulesOf(tags, this.formats)
    switch (type.kind) {
      case 'values':
        return shape({ kind: 'listed', values: type.values.map(valueOfLiteral).filter(rules.test) })
      case 'any':
        return shape(anyLeaf(type.of, rules))
      case 'text':
        return shape(textLeaf(type.texts, type.holes, rules))
      case 'built-in':
        return shape(builtInLeaf(name))
      case 'alias':
        return shape({ kind: 'alias', base: this.nodeAt(type.type, type.tags ? { ...type.tags, ...tags } : tags) })
      case 'union':
        return shape({ kind: 'union', members: type.members.map((member) => this.nodeAt(member, tags)) })
      case 'object':
        return this.objectOf(type, read)
      case 'array':
        return this.arrayOf(type, tags, read)
      case 'collection': {
        const value = type.value === undefined ? undefined : this.nodeAt(type.value)
        return shape({ kind: 'collection', key: this.nodeAt(type.key), value })
      }
      case 'function':
        return this.functionOf(type)
      case 'promise':
        return holderOf(
          name,
          this.nodeAt(type.type),
          (value) => Promise.resolve(value),
          (value) => value instanceof Promise,
        )
      case 'unmade': {
        const key = /^[\w$]+$/.test(name) ? name : quote(name)
        const whyUnmade = `is ${type.what}, so its values are never made up. Give it some: { types: { ${key}: [value, …] } }`
        return { kind: 'listed', values: [], name, accepts: (value) => hasSort(value, type.of), whyUnmade }
      }
      case 'broken':
        throw new ExhaustError('INVALID', type.problem)
    }
  }

  private objectOf({ name, members, indexes, isIntersection }: TypeOfKind<'object'>, read: Reader): Shape {
    const signatures = indexes.map(([key, value]) => ({ key: this.nodeAt(key), value: this.nodeAt(value) }))
    const covers = (domain: Node, key: string): boolean =>
      read(domain).accepts(key) || (String(Number(key)) === key && read(domain).accepts(Number(key)))
    const nodesFor = (key: string): Node[] =>
      signatures.filter((each) => covers(each.key, key)).map(({ value }) => value)
    const properties = members.map(({ type, ...member }) => {
      const base = this.nodeAt(type)
      const others = isIntersection ? nodesFor(member.key) : []
      const test = (value: unknown): boolean => others.every((other) => read(other).accepts(value))
      const node =
        others.length > 0 ? nodeFor(this.graph[type].name, { kind: 'refinement', base, test, isImplied: true }) : base
      return { ...member, node, undefinedIsAbsent: member.optional }
    })
    const dictionaries = signatures.map(({ key, value }) => openRecordOf(value, key))
    const declared = new Set(members.map(({ key }) => key))
    const accepts = (value: unknown): boolean =>
      isObject(value) &&
      !Array.isArray(value) &&
      properties.every(({ key, node, optional, orUndefined }) => {
        const part = Reflect.get(value, key)
        // `toString?: string` is absent from `{}`.
        const isThere = Object.hasOwn(value, key) || (key in value && !(key in {}))
        return isThere ? (orUndefined && part === undefined) || read(node).accepts(part) : optional
      }) &&
      (signatures.length === 0 ||
        Object.entries(value).every(
          ([key, part]) => declared.has(key) || nodesFor(key).every((node) => read(node).accepts(part)),
        ))
    if (members.length === 0 && dictionaries.length === 1) return { ...dictionaries[0], name, accepts }
    if (dictionaries.length === 0) return { kind: 'struct', properties, name, accepts }
    const furtherKeys = once(() => dictionaries.map((form) => nodeFor('further keys', form)))
    // In an intersection, the compiler holds a key such as `toString` to the type of the inherited one.
    const ofFurtherKey = (key: string): Node[] =>
      isIntersection && key in {} ? [listedNode('never', [])] : nodesFor(key)
    return { kind: 'struct', properties, nodesFor: ofFurtherKey, furtherKeys, name, accepts }
  }

  private arrayOf({ name, prefix, required, rest, suffix = [] }: TypeOfKind<'array'>, tags: Tags, read: Reader): Shape {
    const own = { minLength: required + suffix.length, maxLength: rest === undefined ? prefix.length : undefined }
    const { minLength, maxLength } = mergeDeclared([own, lengthsOfItems(tags)])
    const base = nodeFor(name, {
      kind: 'array',
      prefix: [...prefix, ...suffix].map((type) => this.nodeAt(type)),
      element: rest === undefined ? undefined : this.nodeAt(rest),
      minLength,
      maxLength,
    })
    if (suffix.length === 0) return read(base)

    // A shape has its fixed elements first, so those of `[...A[], B]` are moved to the end.
    const rotated = (items: unknown, by: number): unknown[] => {
      const tail = contentsIn(items).slice(prefix.length)
      return [...contentsIn(items).slice(0, prefix.length), ...tail.slice(by), ...tail.slice(0, by)]
    }
    const invert = (items: unknown): unknown => Array.isArray(items) && rotated(items, -suffix.length)
    const accepts = (items: unknown): boolean => read(base).accepts(invert(items))
    return { kind: 'conversion', base, convert: (items) => [rotated(items, suffix.length)], invert, name, accepts }
  }

  private functionOf({ name, type }: TypeOfKind<'function' | 'promise'>): Shape {
    const accepts = (value: unknown): boolean => typeof value === 'function'
    let result = this.graph[type]
    while (result.kind === 'alias') result = this.graph[result.type]
    if (result.kind === 'values' && result.values.length === 0)
      return { kind: 'listed', values: [neverReturns], name, accepts }
    const hasOneResult = result.kind === 'values' && result.values.length === 1
    return { ...holderOf(name, this.nodeAt(type), returning, accepts), isPartial: !hasOneResult }
  }
}

/** Functions or promises, one for each value of `base`. */
function holderOf(name: string, base: Node, hold: (value: unknown) => object, accepts: Test): Shape {
  const held = new WeakMap<object, unknown>()
  const convert = (value: unknown): [unknown] => {
    const holder = hold(value)
    held.set(holder, value)
    return [holder]
  }
  return { kind: 'conversion', base, convert, invert: (holder) => held.get(Object(holder)), name, accepts }
}

const ANY_ARGUMENTS = new Label('_')

/** It prints as what it returns. */
const returning = (value: unknown): object =>
  Object.defineProperty(() => copy(value), CASES, { value: (): Cases => [[ANY_ARGUMENTS, value]] })

function neverReturns(): never {
  throw new Error('A function that returns never was called.')
}
