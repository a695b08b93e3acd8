// Where else a name may get its value from. Like the bindings, this goes by names alone, and a wrong guess only adds a
// value to try.
//
//   for (const band of BANDS)   BANDS.some((band) => …)   const [major] = parts   an element of a list
//   limits.allows(order.total)   (max = 100) => …                                  an argument of a method, or a default
//   band.upTo                                                                      any property with that key

import { append } from '../core/values/value-map.js'
import { allAt, at, isCall, keyOf, type Syntax } from './syntax.js'

const WITH_EACH_ELEMENT = /^(some|every|find(Last)?(Index)?|filter|map|flatMap|forEach)$/

/** The names that are bound by a parameter or a declaration, unless it takes an object apart. */
function targetsIn(pattern: Syntax | undefined): Syntax[] {
  if (pattern?.type === 'ArrayPattern') return allAt(pattern, 'elements')
  if (pattern?.type === 'VariableDeclaration') return targetsIn(at(at(pattern, 'declarations'), 'id'))
  return pattern ? [pattern] : []
}

/** Each name or parameter, with an expression whose value or elements it may get. */
export function flowsIn(nodes: readonly Syntax[]): [target: Syntax, source: Syntax | undefined][] {
  const methods = new Map<string | undefined, Syntax[]>()
  for (const node of nodes) {
    const method = node.params ? node : at(node, 'value')
    if (node.key && method?.params && keyOf(node)) append(methods, keyOf(node), method)
  }
  const from = (source: Syntax | undefined, pattern: Syntax | undefined): [Syntax, Syntax | undefined][] =>
    targetsIn(pattern).map((target) => [target, source])
  return nodes.flatMap((node) => {
    if (node.type === 'ForOfStatement') return from(at(node, 'right'), at(node, 'left'))
    if (node.type === 'AssignmentPattern') return from(at(node, 'right'), at(node, 'left'))
    if (at(node, 'id')?.type === 'ArrayPattern') return from(at(node, 'init'), at(node, 'id'))
    const callee = isCall(node) ? at(node, 'callee') : undefined
    if (WITH_EACH_ELEMENT.test(keyOf(callee) ?? ''))
      return from(at(callee, 'object'), at(at(node, 'arguments'), 'params'))
    const [method, namesake] = methods.get(keyOf(callee)) ?? []
    const parameters = namesake ? [] : allAt(method, 'params')
    return allAt(node, 'arguments').flatMap((argument, position) => from(argument, parameters[position]))
  })
}

/** The values that each key is given, in an object or a class. */
export function propertiesIn(nodes: readonly Syntax[]): Map<string, Syntax[]> {
  const properties = new Map<string, Syntax[]>()
  const holders = nodes.filter(({ type }) => type === 'ObjectExpression' || type === 'ClassBody')
  for (const member of holders.flatMap((holder) => [...allAt(holder, 'properties'), ...allAt(holder, 'body')])) {
    const [key, value] = [keyOf(member), at(member, 'value')]
    if (key !== undefined && value) append(properties, key, value)
  }
  return properties
}
