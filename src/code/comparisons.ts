import { allAt, at, isCall, isMember, keyOf, type Syntax } from './syntax.js'

const COMPARING = /^([<>]=?|[=!]==?|in|%)$/
/** Methods that compare their receiver with their first argument. Either may be the constant. */
const SEARCHING =
  /^(includes|has|get|indexOf|lastIndexOf|startsWith|endsWith|test|exec|match|matchAll|search|split|replace|replaceAll|hasOwnProperty|localeCompare)$/
/** Functions that compare their first two arguments. */
const PAIRING = /^(min|max|is|hasOwn)$/

type Pair = readonly [subject: Syntax | undefined, other: Syntax | undefined]

/** The expressions that a node compares, each with what it is compared with. */
export function comparisonsAt(node: Syntax): Pair[] {
  const bothWays = (a: Syntax | undefined, b: Syntax | undefined): Pair[] => [
    [a, b],
    [b, a],
  ]
  if (node.type === 'BinaryExpression' && COMPARING.test(node.operator ?? ''))
    return bothWays(at(node, 'left'), at(node, 'right'))
  if (node.type === 'SwitchStatement')
    return allAt(node, 'cases').map((each) => [at(node, 'discriminant'), at(each, 'test')])
  if (isMember(node) && node.computed) return [[at(node, 'property'), at(node, 'object')]]
  const [callee, [first, second]] = [at(node, 'callee'), allAt(node, 'arguments')]
  if (!isCall(node) || !isMember(callee)) return []
  if (PAIRING.test(keyOf(callee) ?? '')) return bothWays(first, second)
  return SEARCHING.test(keyOf(callee) ?? '') ? bothWays(at(callee, 'object'), first) : []
}
