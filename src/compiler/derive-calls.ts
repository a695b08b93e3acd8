import type { TypeGraph } from '../derive/readers/types/graph.js'
import { type Compiled, placeOf, symbolNamedBy, type Written } from './compiler.js'
import { describe } from './describe.js'
import { importsFrom } from './imports.js'
import { compiledWith } from './projects.js'

export interface Filling {
  /** The text to put at each position, which gives a call its type as a second argument. */
  readonly insertions: readonly (readonly [position: number, text: string])[]
  /** Whether they need the formats of ajv-formats, under the name `FORMATS`. */
  readonly needsFormats: boolean
  /** An edit to one of these may change a type. */
  readonly files: readonly string[]
}

export const FORMATS = '__exhaustFormats'

/** What the calls of `derive` in a file need. */
export function fillingOf(file: string, code: string): Filling {
  const { compiled, source } = compiledWith(file, code)
  const insertions: [number, string][] = []
  const files = new Set(importsFrom(compiled, source).files)
  let needsFormats = false
  const visit = (node: Written): void => {
    node.forEachChild(visit)
    if (node.kind !== compiled.SyntaxKind.CallExpression || !isDerive(compiled, node)) return
    const [type] = node.typeArguments ?? []
    const described = type && describe(compiled, type)
    for (const declaring of described?.files ?? []) if (!declaring.includes('/node_modules/')) files.add(declaring)
    const problem = `derive() at ${placeOf(node)} has no type argument. Write derive<YourType>().`
    const graph: TypeGraph = described?.graph ?? [{ kind: 'broken', name: 'derive()', problem }]
    const options = node.arguments?.[0]
    const hasFormats = graph.some((part) => part.kind === 'alias' && part.tags?.format !== undefined)
    needsFormats ||= hasFormats
    const added = [options ? '' : 'undefined', JSON.stringify(graph), ...(hasFormats ? [FORMATS] : [])]
    insertions.push([options?.end ?? node.end - 1, added.join(', ')])
  }
  visit(source)
  return { insertions, needsFormats, files: [...files].filter((other) => other !== source.fileName) }
}

/** It goes by the type of what is called, so that it does not matter how that was imported or named. */
function isDerive(compiled: Compiled, { expression: callee, typeArguments }: Written): boolean {
  const { checker, SignatureKind, SyntaxKind } = compiled
  const name =
    callee?.kind === SyntaxKind.Identifier ? callee : callee?.name?.text === 'derive' ? callee.name : undefined
  if (!callee || (!typeArguments && !(name && symbolNamedBy(compiled, name)?.name === 'derive'))) return false
  const type = checker.getTypeAtLocation(callee)
  const [signature] = type.getSymbol()?.name === 'derive' ? checker.getSignaturesOfType(type, SignatureKind.Call) : []
  return signature !== undefined && checker.getReturnTypeOfSignature(signature).getSymbol()?.name === 'TypeSource'
}
