import { badArgument } from '../core/errors/arguments.js'
import { memoize } from '../core/memo.js'
import { append, withoutRepeats } from '../core/values/value-map.js'
import type { Clue, Clues, Constant, ConstantList, Read, Reading } from '../derive/options/constants.js'
import { constantListOf } from '../derive/options/constants.js'
import type { Subject } from './bindings.js'
import { Bindings } from './bindings.js'
import { comparisonsAt } from './comparisons.js'
import { pathOfFile } from './file-path.js'
import type { Program } from './files.js'
import { programsFrom } from './files.js'
import { grammarsIn } from './grammar/grammars.js'
import { keyCluesIn } from './key-clues.js'
import { solved } from './solved.js'
import type { Syntax } from './syntax.js'
import { at, keysTo, syntaxIn } from './syntax.js'
import { textCluesAt } from './text-clues.js'
import { patternsAmong, WiderBindings } from './wider-bindings.js'

/**
 * The numbers, strings, dates and patterns in some files or folders, and in the project's own files that
 * they import. Nothing is run. Those that the code compares something with come first.
 * @example
 * constantsIn(url) // [0.5]
 */
export function constantsIn(...files: readonly (string | URL)[]): Constant[] {
  if (files.length === 0) throw badArgument('constantsIn(...files)', 'given at least one file', files)
  const programs = programsFrom(files.map((file) => pathOfFile('Each file of constantsIn', file)))
  return constantListOf(cluesOf(programs))
}

export function cluesOf(programs: readonly Program[]): ConstantList['clues'] {
  const everyNode = programs.flatMap(({ syntax }) => [...syntaxIn(syntax)])
  const nodes = programs.flatMap(({ syntax, imports }) => [
    ...syntaxIn(syntax, (each) => imports.has(each) || saysNothingOfInputs(each)),
  ])
  const bindings = new WiderBindings(everyNode)
  const trees = programs.map(({ syntax }) => syntax)
  const found = cluesIn(nodes, bindings, 'wider')
  const constants = [...found.constants, ...patternsAmong(found.constants)]
  const wider = { ...found, constants, grammars: grammarsIn(trees, everyNode, bindings) }
  const pinned = cluesIn(nodes, new Bindings(everyNode), 'pinned')
  return { pinned, wider }
}

function cluesIn(nodes: readonly Syntax[], bindings: Bindings, reading: Reading): Clues {
  const isWide = reading === 'wider'
  const byName: Partial<Record<Clue, Map<string, Constant[]>>> = {}
  function note({ name, clue }: Subject, constant: Constant): void {
    byName[clue] ??= new Map()
    append(byName[clue], name, constant)
  }
  const reads: Read[] = []
  const [compared, written, keys]: Constant[][] = [[], [], []]
  // Many comparisons share one long list, which need only go under each name once.
  const notedUnder = memoize((_: readonly Constant[]) => new Set<string>())
  function noteComparison(subject: Syntax | undefined, constants: readonly Constant[]): void {
    const noted = notedUnder(constants)
    if (noted.size === 0) for (const constant of constants) compared.push(constant)
    const isNew = (name: string): boolean => noted.size < noted.add(name).size
    const chain = keysTo(subject)
    if (isNew(`[${chain}]`) && chain.length > 1) for (const constant of constants) reads.push({ keys: chain, constant })
    for (const each of bindings.subjectsOf(subject).filter(({ name, clue }) => isNew(`${clue} of ${name}`)))
      for (const constant of constants) note(each, constant)
  }
  for (const node of nodes) {
    for (const [subject, other] of comparisonsAt(node)) {
      const results = bindings.valueOf(subject) === undefined ? bindings.constantsOf(other) : []
      for (const constants of isWide ? [solved(subject, results, bindings), results] : [results])
        if (constants.length > 0) noteComparison(subject, constants)
    }
    const value = node.type === 'Identifier' ? undefined : bindings.valueOf(node)
    if (value !== undefined) written.push(value)
    if (node.type === 'ObjectExpression') for (const key of bindings.constantsOf(node)) keys.push(key)
  }
  const clues = isWide ? [...nodes.flatMap((node) => textCluesAt(node, bindings)), ...keyCluesIn(nodes, bindings)] : []
  for (const [subject, constant] of clues) note(subject, constant)
  for (const lists of Object.values(byName)) for (const [name, list] of lists) lists.set(name, withoutRepeats(list))
  const constants = withoutRepeats([...compared, ...written, ...keys]).filter((constant) => !Number.isNaN(constant))
  return { constants, byName, reads, grammars: [] }
}

/** The words of an error, and the names of types under `typeof`. */
function saysNothingOfInputs(node: Syntax): boolean {
  if (node.type === 'NewExpression') return /Error$/.test(at(node, 'callee')?.name ?? '')
  return node.type === 'BinaryExpression' && ['left', 'right'].some((side) => at(node, side)?.operator === 'typeof')
}
