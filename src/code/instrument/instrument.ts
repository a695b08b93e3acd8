import MagicString from 'magic-string'
import { badArgument } from '../../core/errors/arguments.js'
import { counted, overLimit } from '../../core/errors/limits.js'
import { hashText } from '../../core/values/equality.js'
import { textOfClues } from '../../derive/options/clue-text.js'
import { SLOT } from '../../explore/guided/probes.js'
import { cluesOf } from '../constants-in.js'
import { pathOfFile } from '../file-path.js'
import { MAX_BYTES, programOf } from '../files.js'
import { parsed } from '../syntax.js'
import { Weaver } from './weaver.js'

/**
 * Code with probes, and its source map.
 * @example
 * const { code }: Instrumented = instrument('export const abs = (n) => (n < 0 ? -n : n)', 'abs.js')
 */
export interface Instrumented {
  readonly code: string
  readonly map: {
    readonly version: number
    readonly sources: string[]
    readonly sourcesContent?: string[]
    readonly names: string[]
    readonly mappings: string
  }
}

/**
 * Adds the probes that steer a guided check. The result is in the same language, on the same lines, and imports nothing.
 * @example
 * new Function(instrument('return (n) => (n < 0 ? -n : n)', 'abs.js').code)()(-2) // 2
 */
export function instrument(code: string, file: string): Instrumented {
  if (typeof code !== 'string') throw badArgument('The code of instrument', 'a string', code)
  const name = pathOfFile('The file of instrument', file)
  const edited = new MagicString(code)
  addProbes(edited, name)
  return withMap(edited, name)
}

export function withMap(edited: MagicString, source: string): Instrumented {
  const { version, sources, sourcesContent, names, mappings } = edited.generateMap({
    source,
    hires: 'boundary',
    includeContent: true,
  })
  return { code: edited.toString(), map: { version, sources, sourcesContent, names, mappings } }
}

export function addProbes(edited: MagicString, name: string): void {
  const code = edited.original
  if (code.length > MAX_BYTES) {
    const advice = 'It cannot be raised. Instrument the sources, and leave their bundle out.'
    throw overLimit(`${name} has ${counted(code.length, 'character')} to instrument`, MAX_BYTES, advice)
  }
  // The parser would not count a byte order mark.
  const text = code.replace(/^\ufeff/, ' ')
  const { program } = Object(parsed(name, text, { call: 'instrument', keepsBrackets: true }))
  const handle = `__exhaust${(hashText(name + code) >>> 0).toString(36)}`
  const weaver = new Weaver(edited, handle)
  weaver.visitProgram(program)
  if (weaver.functions.length === 0) return

  const { functions, lines, sites } = weaver
  const clues = textOfClues(cluesOf([programOf(name, text)]).wider)
  const key = `globalThis[globalThis.Symbol.for(${JSON.stringify(SLOT)})]`
  const file = JSON.stringify({ name, functions, lines, sites, clues }).replace(
    /[\u2028\u2029]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16)}`,
  )
  // In an import cycle a function may be called before this line has run. In a script, `var` would make a global.
  const keyword = program.sourceType === 'module' ? 'var' : 'let'
  const start = program.directives.at(-1)?.end ?? program.body[0].start
  edited.prependLeft(start, `;${keyword} ${handle}={slot:${key}||(${key}={on:null}),file:${file}};`)
}
