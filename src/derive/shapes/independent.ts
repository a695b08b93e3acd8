// Unions in an intersection are multiplied out, which is exponential. Those that share no key need not be.

import type { Layout } from '../../core/spaces/layout.js'
import { isPlainObject, keysOf, read as readKey, setOwn } from '../../core/values/plain-data.js'
import { type Node, nodesIn, type Reader } from './shape.js'

interface Group {
  readonly nodes: Node[]
  readonly keys: Set<unknown>
}

/** `nodes` in groups that share no key, or `undefined` if some node is not made of structs alone. */
export function independentGroups(nodes: readonly Node[], read: Reader): Group[] | undefined {
  let groups: Group[] = []
  for (const node of nodes) {
    const keys = declaredKeys(node, read)
    if (!keys) return undefined
    const [first, ...others] = groups.filter((group) => keys.some((key) => group.keys.has(key)))
    const group = first ?? { nodes: [], keys: new Set() }
    group.nodes.push(...others.flatMap((other) => other.nodes), node)
    for (const key of [...others.flatMap((other) => [...other.keys]), ...keys]) group.keys.add(key)
    groups = first ? groups.filter((other) => !others.includes(other)) : [...groups, group]
  }
  return groups
}

function declaredKeys(root: Node, read: Reader): string[] | undefined {
  const keys: string[] = []
  const nodes = new Set([root])
  for (const node of nodes) {
    const shape = read(node)
    if (shape.kind === 'struct') for (const { key } of shape.properties) keys.push(key)
    else if (['union', 'intersection', 'alias'].includes(shape.kind))
      for (const inner of nodesIn(shape)) nodes.add(inner)
    else return undefined
  }
  return keys
}

/** One object with the keys of each group's object. */
export function mergeLayout(groups: readonly Group[]): Layout {
  const owners = new Map(groups.flatMap(({ keys }, position) => [...keys].map((key) => [key, position])))
  return {
    kind: 'merge',
    sort: 'object',
    step: () => '',
    build: (parts) => Object.fromEntries(parts.flatMap((part) => Object.entries(Object(part)))),
    split(value) {
      if (!isPlainObject(value) || !keysOf(value).every((key) => owners.has(key))) return undefined
      const parts = groups.map(() => ({}))
      for (const key of keysOf(value)) setOwn(parts[owners.get(key) ?? 0], key, readKey(value, key))
      return parts
    },
  }
}
