import { unlessThrown } from '../../../core/errors/errors.js'
import { once } from '../../../core/memo.js'
import { isObject, type Sort } from '../../../core/values/plain-data.js'
import { show } from '../../../core/values/show.js'
import { withoutRepeats } from '../../../core/values/value-map.js'
import { anyOf, listedNode, nodeFor, nodeOf, openRecordOf, READ, tupleOf } from '../../shapes/nodes.js'
import type { Node } from '../../shapes/shape.js'
import { isInput } from '../../shapes/shape.js'
import { guessesIn } from './names.js'

const unionOf = (members: readonly Node[]): Node =>
  members.length === 1 ? members[0] : nodeFor('a union', { kind: 'union', members })

const ofSort = (name: string, sort: Sort): Node =>
  nodeFor(
    name,
    anyOf((other) => other === sort),
  )

const structOf =
  (optional: boolean) =>
  (fields: Readonly<Record<string, Node>>): Node =>
    nodeFor('a struct', {
      kind: 'struct',
      properties: Object.entries(fields).map(([key, node]) => ({ key, node, optional, orUndefined: optional })),
    })

const refinementOf = (base: Node, test: (value: unknown) => unknown, name: string): Node =>
  nodeFor(name, {
    kind: 'refinement',
    base,
    test: (value) => Boolean(unlessThrown(() => test(value))),
    declared: guessesIn(name),
  })

/** The Decoder of a tuple ignores further elements. */
const lenientTuple = (components: readonly Node[]): Node =>
  nodeOf((aspect, read) => {
    const tuple = read(nodeFor('a tuple', tupleOf(components)))
    const decodes = (input: unknown): boolean =>
      Array.isArray(input) && tuple.accepts(input.slice(0, components.length))
    return isInput(aspect) ? { ...tuple, accepts: decodes } : tuple
  })

/** Interprets an `io-ts/Schema` as nodes. Each use of a primitive is a new one, so that an override finds just its own schema. */
const schemable = {
  URI: 'exhaust-ts',
  get string() {
    return ofSort('string', 'string')
  },
  get number() {
    return refinementOf(ofSort('number', 'number'), (n) => !Number.isNaN(n), 'number')
  },
  get boolean() {
    return listedNode('boolean', [false, true])
  },
  UnknownArray: ofSort('UnknownArray', 'array'),
  UnknownRecord: ofSort('UnknownRecord', 'object'),
  literal: (...values: unknown[]) => listedNode(values.map(show).join(' | '), withoutRepeats(values)),
  nullable: (or: Node) => unionOf([listedNode('null', [null]), or]),
  type: structOf(false),
  struct: structOf(false),
  partial: structOf(true),
  record: (value: Node) => nodeFor('a record', openRecordOf(value)),
  array: (element: Node) => nodeFor('an array', { kind: 'array', element }),
  tuple: (...components: Node[]) => lenientTuple(components),
  intersect: (right: Node) => (left: Node) =>
    nodeFor('an intersection', { kind: 'intersection', members: [left, right] }),
  sum: () => (members: Readonly<Record<string, Node>>) => unionOf(Object.values(members)),
  union: (...members: Node[]) => unionOf(members),
  refine: (test: (value: unknown) => boolean, id: string) => (from: Node) => refinementOf(from, test, id),
  lazy: (id: string, define: () => Node) => nodeFor(id, { kind: 'recursion', body: once(define) }),
  readonly: (base: Node) => nodeFor('a readonly', { kind: 'alias', base }),
}

/** The node for a schema, or `undefined` if `schema` is some other function. */
export function nodeOfSchema(schema: CallableFunction): Node | undefined {
  const node: unknown = unlessThrown(() => Reflect.apply(schema, undefined, [schemable]))
  return isObject(node) && READ in node ? node : undefined
}
