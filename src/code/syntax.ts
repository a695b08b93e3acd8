import { type ParserPlugin, parse } from '@babel/parser'
import { ExhaustError } from '../core/errors/errors.js'
import { isObject, read } from '../core/values/plain-data.js'
import { oneLine, showThrown } from '../core/values/show.js'

/** A node of Babel's tree, with the fields that are read here. */
export interface Syntax {
  readonly type: string
  readonly name?: string
  readonly value?: unknown
  readonly operator?: string
  readonly computed?: boolean
  readonly pattern?: string
  readonly flags?: string
  readonly [field: string]: unknown
}

const isSyntax = (value: unknown): value is Syntax => isObject(value) && typeof read(value, 'type') === 'string'

/** The nodes in a field, be it one or a list. */
export function allAt(node: Syntax | undefined, field: string): Syntax[] {
  const held = node?.[field]
  return Array.isArray(held) ? held.filter(isSyntax) : isSyntax(held) ? [held] : []
}

export const at = (node: Syntax | undefined, field: string): Syntax | undefined => allAt(node, field)[0]

export const childrenOf = (node: Syntax): Syntax[] => Object.keys(node).flatMap((field) => allAt(node, field))

/** A node and all below it, in the order of the source. It stays out of those that `skips`. */
export function* syntaxIn(root: Syntax, skips: (node: Syntax) => boolean = () => false): Iterable<Syntax> {
  const stack = [root]
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (skips(node)) continue
    yield node
    for (const child of childrenOf(node).reverse()) stack.push(child)
  }
}

const WRAPPERS = [
  'TSAsExpression',
  'TSSatisfiesExpression',
  'TSNonNullExpression',
  'TSTypeAssertion',
  'TypeCastExpression',
]

/** An expression without the type assertions around it. */
export function bare(node: Syntax | undefined): Syntax | undefined {
  return node && WRAPPERS.includes(node.type) ? bare(at(node, 'expression')) : node
}

export const isMember = (node: Syntax | undefined): boolean => /^(Optional)?MemberExpression$/.test(node?.type ?? '')
export const isCall = (node: Syntax | undefined): boolean => /^((Optional)?Call|New)Expression$/.test(node?.type ?? '')

/** The key of a property or of a member expression, where it is written out. */
export function keyOf(node: Syntax | undefined): string | undefined {
  const key = at(node, 'key') ?? at(node, 'property')
  if (key?.type === 'StringLiteral' || key?.type === 'NumericLiteral') return String(key.value)
  return node?.computed ? undefined : key?.name
}

/** The text of a string literal. */
export const textOf = (node: Syntax | undefined): string | undefined =>
  node?.type === 'StringLiteral' ? String(node.value) : undefined

/** The key in a call such as `table.get('key')`. */
export const keyLookedUpBy = (call: Syntax): string | undefined =>
  /^(get|getAll|has|hasOwnProperty)$/.test(keyOf(at(call, 'callee')) ?? '') ? textOf(at(call, 'arguments')) : undefined

/** No data is made for a longer chain of keys. */
const MOST_KEYS = 8

/** The names in `order.lines.first`, up to a key that is not written out. A call stands for its argument, as in `parse(text).kind`. */
export function keysTo(expression: Syntax | undefined): string[] {
  const keys: string[] = []
  for (let node = bare(expression); node && keys.length < MOST_KEYS; ) {
    const key = isMember(node) ? keyOf(node) : node.name
    if (key !== undefined) keys.unshift(key)
    else if (keys.length === 0 || !isCall(node)) break
    node = bare(at(node, isCall(node) ? 'arguments' : 'object'))
  }
  return keys.at(-1) === 'length' ? [] : keys
}

/** The ways in which a file may be written, likeliest first. `<T>x` is a cast in a `.ts` file, and a tag in others. */
function dialectsOf(file: string): ParserPlugin[][] {
  const languages: ParserPlugin[][] = /\.[cm]?ts$/.test(file)
    ? [[['typescript', { dts: /\.d\.[cm]?ts$/.test(file) }]]]
    : file.endsWith('.tsx')
      ? [['typescript', 'jsx']]
      : [['jsx'], ['jsx', 'flow']]
  const decorators: ParserPlugin[] = ['decorators-legacy', 'decorators']
  return languages.flatMap((language) =>
    decorators.map((kind): ParserPlugin[] => [
      ...language,
      kind,
      'decoratorAutoAccessors',
      'explicitResourceManagement',
      'deprecatedImportAssert',
    ]),
  )
}

/** The program in a file. JSON is read as one expression. */
export function parsed(file: string, text: string, { call = 'constantsIn', keepsBrackets = false } = {}): Syntax {
  const code = text.replace(/^\ufeff/, '')
  let firstError: unknown
  for (const plugins of dialectsOf(file)) {
    try {
      const options = {
        sourceType: 'unambiguous',
        allowReturnOutsideFunction: true,
        allowAwaitOutsideFunction: true,
        allowUndeclaredExports: true,
        attachComment: false,
        createParenthesizedExpressions: keepsBrackets,
      } as const
      return {
        type: 'File',
        program: parse(file.endsWith('.json') ? `(${code}\n)` : code, { ...options, plugins }).program,
      }
    } catch (error) {
      firstError ??= error
    }
  }
  const line = Object(firstError).loc?.line ?? 1
  throw new ExhaustError(
    'INVALID',
    `${call} could not parse ${oneLine(file)}:${line} (${showThrown(firstError)}). Correct the file, or leave it out.`,
    [file],
  )
}
