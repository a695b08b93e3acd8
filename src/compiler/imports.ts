import type ts from 'typescript'
import type { Compiled, Written } from './compiler.js'

/** The project's own files that a file imports, at any depth, and the imports among them that lead nowhere. */
export function importsFrom(compiled: Compiled, root: ts.SourceFile): { files: string[]; broken: Written[] } {
  const sources = new Set<ts.SourceFile & Written>([root])
  const broken: Written[] = []
  for (const source of sources) {
    for (const module of source.imports ?? []) {
      const declarations = compiled.declarationsOf(compiled.checker.getSymbolAtLocation(module))
      if (declarations.length === 0 && module.pos >= 0) broken.push(module)
      for (const declaration of declarations)
        if (!declaration.getSourceFile().fileName.includes('/node_modules/')) sources.add(declaration.getSourceFile())
    }
  }
  return { files: Array.from(sources, ({ fileName }) => fileName), broken }
}
