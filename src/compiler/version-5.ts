import type ts from 'typescript'
import type { Compiled, Compiler } from './compiler.js'

/** TypeScript 5 and 6, which run in this process. */
export function compilerOf5(api: typeof ts): Compiler {
  // Parsing and binding the libraries is most of the work, and their trees serve every program.
  const parsed = new Map<string, ts.SourceFile>()
  return {
    readConfig(path) {
      const onUnRecoverableConfigFileDiagnostic = (): void => {}
      const config = api.getParsedCommandLineOfConfigFile(path, {}, { ...api.sys, onUnRecoverableConfigFileDiagnostic })
      return config ?? { options: {}, fileNames: [] }
    },
    optionsFrom: (json, folder) => api.convertCompilerOptionsFromJson(json, folder).options,
    compile({ options, fileNames }, file, fileText) {
      const host = api.createCompilerHost({ ...options })
      const optionsKey = JSON.stringify(options)
      host.getSourceFile = (name, language) => {
        const text = name === file ? fileText : host.readFile(name)
        if (text === undefined) return undefined
        const key = `${name}\n${optionsKey}`
        const known = parsed.get(key)
        const source = known?.text === text ? known : api.createSourceFile(name, text, language, true)
        parsed.set(key, source)
        return source
      }
      return compiledOf(api, api.createProgram(fileNames, { ...options }, host))
    },
  }
}

function compiledOf(api: typeof ts, program: ts.Program): Compiled {
  const { TypeFlags, SymbolFlags, ElementFlags, SignatureKind, SyntaxKind } = api
  const checker = program.getTypeChecker()
  return {
    ...{ TypeFlags, SymbolFlags, ElementFlags, SignatureKind, SyntaxKind, checker },
    fileNames: () => program.getSourceFiles().map(({ fileName }) => fileName),
    sourceOf: (file) => program.getSourceFile(file),
    syntaxErrorsIn: (source) => program.getSyntacticDiagnostics(source).map(({ start }) => start),
    isLibrary: (source) => program.isSourceFileDefaultLibrary(source),
    aliasOf: (type) => type.aliasSymbol,
    aliasArgumentsOf: (type) => type.aliasTypeArguments ?? [],
    partsOf: (type) => Object(type).types,
    valueOf(literal) {
      const { value, intrinsicName } = Object(literal)
      if (typeof value === 'object') return BigInt(`${value.negative ? '-' : ''}${value.base10Value}`)
      return value ?? intrinsicName === 'true'
    },
    elementsOf(tuple) {
      const { elementFlags, labeledElementDeclarations }: ts.TupleType = Object(tuple).target
      return elementFlags.map((flags, i) => ({ flags, label: labeledElementDeclarations?.[i] }))
    },
    declarationsOf: (symbol) => symbol?.declarations ?? [],
    declarationOf: ({ declaration }) => declaration,
    tagsOf: (symbol) =>
      symbol.getJsDocTags(checker).map(({ name, text }) => ({ name, text: api.displayPartsToString(text) })),
    dispose() {},
  }
}
