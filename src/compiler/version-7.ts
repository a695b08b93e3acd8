import type ts from 'typescript'
import { memoize } from '../core/memo.js'
import type { Compiled, Compiler } from './compiler.js'

/** A node that is still in the compiler's process. */
interface Handle {
  resolve(): ts.Declaration | undefined
}

/** TypeScript 7, which runs in a process of its own. Its declarations cannot be installed beside those of 5, so it is untyped here. */
export function compilerOf7(load: NodeJS.Require, folder: string): Compiler {
  const { API, TypeFlags, SymbolFlags, ElementFlags, SignatureKind } = load('typescript/sync')
  const { SyntaxKind } = load('typescript/ast')
  const { createFileSystemLayer } = load('typescript/fs')
  const api = new API({ cwd: folder })
  return {
    readConfig: (path) => api.parseConfigFile(path),
    optionsFrom: (compilerOptions, configDirectory) =>
      api.parseJsonConfigFileContent({ compilerOptions, files: [] }, { configDirectory }).options,
    compile({ options, fileNames }, file, text): Compiled {
      const snapshot = api.createSnapshot({
        createPrograms: [{ rootFiles: fileNames, compilerOptions: options }],
        fileSystem: createFileSystemLayer([[file, text]]),
        fileNotifications: { invalidateAll: true },
      })
      const [program] = snapshot.operation.createdPrograms
      const { checker } = program.getProject()
      return {
        ...{ TypeFlags, SymbolFlags, ElementFlags, SignatureKind, SyntaxKind, checker },
        fileNames: () => program.getSourceFileNames(),
        sourceOf: (name) => program.getSourceFile(name),
        syntaxErrorsIn: ({ fileName }) =>
          program.getSyntacticDiagnostics(fileName).map(({ pos }: { pos: number }) => pos),
        isLibrary: memoize((source) => program.isSourceFileDefaultLibrary(source)),
        aliasOf: (type) => Object(type).getAliasSymbol(),
        aliasArgumentsOf: (type) => Object(type).getAliasTypeArguments(),
        partsOf: (type) => Object(type).getTypes(),
        valueOf: (literal) => Object(literal).value,
        elementsOf(tuple) {
          const { elementFlags, labeledElementDeclarations } = Object(tuple).getTarget()
          return elementFlags.map((flags: number, i: number) => ({
            flags,
            label: labeledElementDeclarations?.[i]?.resolve(),
          }))
        },
        declarationsOf: (symbol) =>
          Object(symbol).declarations?.flatMap((handle: Handle) => handle.resolve() ?? []) ?? [],
        declarationOf: (member) => Object(member).declaration?.resolve(),
        tagsOf: (symbol) => checker.getJsDocTagsOfSymbol(symbol),
        dispose: () => snapshot.dispose(),
      }
    },
  }
}
