// The keys that the code reads. A schema does not name those of a record, of any data, or of settings in a text.
//
//   headers.vary     headers['max-age']     'vary' in headers     headers.get('vary')     const { vary } = headers

import { append } from '../core/values/value-map.js'
import { ANY_NAME } from '../derive/options/constants.js'
import type { Bindings, Subject } from './bindings.js'
import { allAt, at, isCall, isMember, keyLookedUpBy, keyOf, keysTo, type Syntax, textOf } from './syntax.js'

interface KeyRead {
  readonly owner: Syntax | undefined
  readonly key: string | undefined
  /** The key is written as a text, which suggests that its owner is a table, and no object with fixed fields. */
  readonly isQuoted: boolean
}

const BUILT_IN = ['length', 'size', 'prototype', 'constructor', '__proto__']

/** Each key under the names of what it is read from. Those of tables are under `ANY_NAME` too. */
export function keyCluesIn(nodes: readonly Syntax[], bindings: Bindings): [Subject, string][] {
  const notRead = new Set(nodes.map((node) => at(node, node.operator === '=' ? 'left' : 'callee')))
  const reads = nodes.flatMap((node) => (isMember(node) && notRead.has(node) ? [] : readsAt(node)))
  const byOwner = new Map<unknown, KeyRead[]>()
  for (const read of reads) append(byOwner, keysTo(read.owner).join('.') || read.owner, read)
  return [...byOwner.values()].flatMap((ofOwner) => {
    const keys = new Set(ofOwner.flatMap(({ key }) => (key === undefined || BUILT_IN.includes(key) ? [] : key)))
    const names = new Set(keys.size > 0 ? bindings.namesOf(ofOwner[0].owner) : [])
    if (ofOwner.some(({ isQuoted }) => isQuoted)) names.add(ANY_NAME)
    return [...names].flatMap((name) => [...keys].map((key): [Subject, string] => [{ name, clue: 'key' }, key]))
  })
}

function readsAt(node: Syntax): KeyRead[] {
  const quoted = (owner: Syntax | undefined, key: string | undefined): KeyRead[] =>
    key === undefined ? [] : [{ owner, key, isQuoted: true }]
  if (node.operator === 'in') return quoted(at(node, 'right'), textOf(at(node, 'left')))
  // A scanner has no table, but the labels of its switch are its keys.
  if (node.type === 'SwitchCase') return quoted(undefined, textOf(at(node, 'test')))
  if (isCall(node)) return quoted(at(at(node, 'callee'), 'object'), keyLookedUpBy(node))
  if (isMember(node) && node.computed) return quoted(at(node, 'object'), textOf(at(node, 'property')))
  if (isMember(node)) return [{ owner: at(node, 'object'), key: keyOf(node), isQuoted: false }]
  const pattern = node.type === 'VariableDeclarator' ? at(node, 'id') : undefined
  return allAt(pattern, 'properties').map((each) => ({ owner: at(node, 'init'), key: keyOf(each), isQuoted: false }))
}
