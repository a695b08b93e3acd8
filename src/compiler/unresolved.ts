// A name that the compiler cannot find becomes `any`, and an interface that extends it quietly loses its keys.

import { type Compiled, placeOf, symbolNamedBy, type Written } from './compiler.js'

/** Gives what is wrong with the names that a written type rests on. The keys of its objects are asked about when they are read. */
export function unresolvedFinder(compiled: Compiled): (node: Written) => string | undefined {
  const { SyntaxKind, checker } = compiled
  const askedLater = [SyntaxKind.TypeLiteral, SyntaxKind.FunctionType, SyntaxKind.ConstructorType]
  const problems = new Map<Written, string | undefined>()

  function problemIn(node: Written): string | undefined {
    if (problems.has(node) || askedLater.includes(node.kind)) return problems.get(node)
    problems.set(node, undefined)
    const problem = problemOfName(node) ?? node.forEachChild(problemIn)
    problems.set(node, problem)
    return problem
  }

  function problemOfName(node: Written): string | undefined {
    const module = node.kind === SyntaxKind.ImportType ? node.argument?.literal : undefined
    if (module && !checker.getSymbolAtLocation(module)) return brokenImport(module)
    const name =
      node.typeName ??
      leftmostIn(node.exprName) ??
      node.qualifier ??
      (node.kind === SyntaxKind.ExpressionWithTypeArguments ? node.expression : undefined)
    if (!name) return undefined
    const declarations: readonly Written[] = compiled.declarationsOf(symbolNamedBy(compiled, name))
    if (declarations.length === 0)
      return /^(globalThis|undefined|this|const)$/.test(name.getText()) ? undefined : whyUnknown(name)
    const bodies = declarations.flatMap((each) =>
      each.kind === SyntaxKind.TypeAliasDeclaration ? (each.type ?? []) : (each.heritageClauses ?? []),
    )
    return bodies.map(problemIn).find(Boolean)
  }

  function whyUnknown(name: Written): string {
    const first = leftmostIn(name) ?? name
    // An import may lead to a file that only hands on a broken one.
    for (let symbol = checker.getSymbolAtLocation(first), steps = 0; symbol && steps < MOST_HANDED_ON; steps++) {
      let statement: Written | undefined = compiled.declarationsOf(symbol)[0]
      while (statement && !statement.moduleSpecifier) statement = statement.parent
      const module = statement?.moduleSpecifier
      if (!module) break
      if (!checker.getSymbolAtLocation(module)) return brokenImport(module)
      symbol = checker.getImmediateAliasedSymbol(symbol)
      if (!symbol || checker.isUnknownSymbol(symbol) || first !== name)
        return `${placeOf(module)} imports ${name.getText()} from ${module.getText()}, which has no such type. Correct the import.`
    }
    return `TypeScript cannot find ${name.getText()}, at ${placeOf(name)}. Correct the name, or import it.`
  }

  return problemIn
}

const leftmostIn = (name: Written | undefined): Written | undefined =>
  name && (leftmostIn(name.left ?? name.expression) ?? name)

const MOST_HANDED_ON = 20

export const brokenImport = (module: Written): string =>
  `${placeOf(module)} imports ${module.getText()}, for which TypeScript finds no types. Correct the import, or install or build what it names.`
