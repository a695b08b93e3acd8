// Small questions about types and symbols, which neither checker answers in one call.

import type ts from 'typescript'
import type { Tags } from '../derive/readers/types/graph.js'
import { type Compiled, is } from './compiler.js'

export const isPlatformFile = (compiled: Compiled, source: ts.SourceFile): boolean =>
  compiled.isLibrary(source) || source.fileName.includes('/@types/node/')

/** An interface or class of JavaScript, the DOM or Node. */
export const isBuiltIn = (compiled: Compiled, symbol: ts.Symbol | undefined): boolean =>
  symbol !== undefined &&
  is(symbol, compiled.SymbolFlags.Interface | compiled.SymbolFlags.Class) &&
  compiled.declarationsOf(symbol).some((declaration) => isPlatformFile(compiled, declaration.getSourceFile()))

/** The object flag of an instance of a generic interface, which is the same in every version. */
const REFERENCE = 4

export const typeArgumentsOf = ({ checker }: Compiled, type: ts.Type): readonly ts.Type[] =>
  Object(type).objectFlags & REFERENCE ? checker.getTypeArguments(Object(type)) : []

/** What an interface extends, with its own parameters not filled in. */
export function basesOf({ checker, SymbolFlags }: Compiled, type: ts.Type): readonly ts.Type[] {
  const symbol = type.getSymbol()
  return symbol && is(symbol, SymbolFlags.Interface)
    ? checker.getBaseTypes(Object(checker.getDeclaredTypeOfSymbol(symbol)))
    : []
}

export const valueTypeOf = (index: ts.IndexInfo): ts.Type => index.type ?? Object(index).valueType

export const isSymbolKey = ({ escapedName }: ts.Symbol): boolean => /^(__|\ufffd|þ)@/.test(String(escapedName))

/** A class, or an interface that only the instances of one can have. */
export function isClass(compiled: Compiled, type: ts.Type): boolean {
  const { SymbolFlags } = compiled
  const symbol = type.getSymbol()
  if (symbol && (is(symbol, SymbolFlags.Class) || (is(symbol, SymbolFlags.Variable) && isBuiltIn(compiled, symbol))))
    return true
  // Any object with a name and a message is an `Error` to the compiler.
  return basesOf(compiled, type).some((base) => base.getSymbol()?.name !== 'Error' && isClass(compiled, base))
}

const TAGS = ['minimum', 'maximum', 'minLength', 'maxLength', 'minItems', 'maxItems', 'pattern', 'format', 'asType']

/** The compiler passes over a comment between a brace and a key on one line. */
const COMMENT_ON_THE_LINE = /^[ \t]*\/\*\*((?:[^*]|\*(?!\/))*)\*\/[ \t]*$/

/** The JSDoc tags of a key or an alias that narrow its values. */
export function tagsOf(compiled: Compiled, symbol: ts.Symbol): Tags | undefined {
  const onTheLine = compiled.declarationsOf(symbol).flatMap((declaration) => {
    const before = declaration.getSourceFile().text.slice(declaration.pos, declaration.getStart())
    const comment = COMMENT_ON_THE_LINE.exec(before)?.[1] ?? ''
    return Array.from(comment.matchAll(/@(\w+)(.*?)(?=\s@|$)/gm), ([, name, text]) => ({ name, text }))
  })
  const tags = [...compiled.tagsOf(symbol), ...onTheLine].filter(({ name }) => TAGS.includes(name))
  return tags.length > 0 ? Object.fromEntries(tags.map(({ name, text = '' }) => [name, text.trim()])) : undefined
}
