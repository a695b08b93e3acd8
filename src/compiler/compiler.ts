// The one small interface behind which TypeScript 5, 6 and 7 stand. Their checkers have most methods in common, and their
// syntax trees the same fields. They differ in how a type or symbol gives up its parts, and in the numbers of their flags.

import type ts from 'typescript'

export type Enums = Pick<typeof ts, 'TypeFlags' | 'SymbolFlags' | 'ElementFlags' | 'SignatureKind' | 'SyntaxKind'>

export interface Config {
  readonly options: object
  readonly fileNames: readonly string[]
  readonly projectReferences?: readonly { readonly path: string }[]
}

export interface Compiler {
  readConfig(path: string): Config
  /** For options as they are written in a tsconfig. */
  optionsFrom(json: object, folder: string): object
  /** A program in which `file` has this `text`, whatever is on disk. */
  compile(config: Config, file: string, text: string): Compiled
}

export interface Compiled extends Enums {
  readonly checker: Pick<
    ts.TypeChecker,
    | 'getAliasedSymbol'
    | 'getBaseTypes'
    | 'getDeclaredTypeOfSymbol'
    | 'getImmediateAliasedSymbol'
    | 'getIndexInfosOfType'
    | 'getPropertiesOfType'
    | 'getReturnTypeOfSignature'
    | 'getSignaturesOfType'
    | 'getSymbolAtLocation'
    | 'getTypeArguments'
    | 'getTypeAtLocation'
    | 'getTypeFromTypeNode'
    | 'getTypeOfSymbol'
    | 'getUndefinedType'
    | 'isTupleType'
    | 'isUnknownSymbol'
    | 'typeToString'
  >
  fileNames(): readonly string[]
  sourceOf(file: string): ts.SourceFile | undefined
  /** Where each syntax error in a file starts. */
  syntaxErrorsIn(source: ts.SourceFile): readonly number[]
  /** Whether it is one of the compiler's own files, which describe JavaScript and the DOM. */
  isLibrary(source: ts.SourceFile): boolean
  aliasOf(type: ts.Type): ts.Symbol | undefined
  aliasArgumentsOf(type: ts.Type): readonly ts.Type[]
  /** The members of a union or an intersection, or the holes of a template. */
  partsOf(type: ts.Type): readonly ts.Type[]
  valueOf(literal: ts.Type): unknown
  elementsOf(tuple: ts.Type): readonly { readonly flags: number; readonly label?: ts.Node }[]
  declarationsOf(symbol: ts.Symbol | undefined): readonly ts.Declaration[]
  declarationOf(member: ts.Signature | ts.IndexInfo): ts.Node | undefined
  tagsOf(symbol: ts.Symbol): readonly { readonly name: string; readonly text?: string }[]
  dispose(): void
}

/** Whether a type has any of the flags. */
export const is = ({ flags }: ts.Type | ts.Symbol, wanted: number): boolean => (flags & wanted) !== 0

/** The fields of syntax that are read, on whichever kinds of node have them. */
export interface Written extends ts.Node {
  readonly parent: Written
  readonly text?: string
  readonly name?: Written
  readonly left?: Written
  readonly type?: Written
  readonly types?: readonly Written[]
  readonly typeName?: Written
  readonly exprName?: Written
  readonly expression?: Written
  readonly arguments?: readonly Written[]
  readonly typeArguments?: readonly Written[]
  readonly typeParameters?: readonly Written[]
  readonly typeParameter?: Written
  readonly constraint?: Written
  /** That of a type parameter: the first in TypeScript 5 and 6, the second in 7. */
  readonly default?: Written
  readonly defaultType?: Written
  readonly elementType?: Written
  readonly elements?: readonly Written[]
  readonly heritageClauses?: readonly Written[]
  readonly moduleSpecifier?: Written
  readonly argument?: Written
  readonly qualifier?: Written
  readonly literal?: Written
  readonly modifiers?: readonly Written[]
  readonly imports?: readonly Written[]
}

/** The symbol of a name, past any imports. `undefined` if the compiler cannot find it. */
export function symbolNamedBy({ checker, SymbolFlags }: Compiled, name: ts.Node): ts.Symbol | undefined {
  const symbol = checker.getSymbolAtLocation(name)
  const target = symbol && is(symbol, SymbolFlags.Alias) ? checker.getAliasedSymbol(symbol) : symbol
  return target && !checker.isUnknownSymbol(target) ? target : undefined
}

export function placeOf(node: ts.Node): string {
  const { fileName, text } = node.getSourceFile()
  return `${fileName}:${text.slice(0, node.getStart()).split('\n').length}`
}
