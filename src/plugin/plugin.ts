import { createRequire } from 'node:module'
import MagicString from 'magic-string'
import type { Instrumented } from '../code/instrument/instrument.js'
import { addProbes, withMap } from '../code/instrument/instrument.js'
import { FORMATS, fillingOf } from '../compiler/derive-calls.js'
import { requireOptions } from '../core/errors/arguments.js'
import { mayCallDerive } from './calls-derive.js'
import { WatchedFiles } from './watched-files.js'

/** What a transform of Vite may ask for. It is spelled out, so that the types compile where Vite is not installed. */
interface TransformContext {
  addWatchFile(file: string): void
}

/**
 * The options of `exhaustPlugin`.
 * @example
 * exhaustPlugin({ instrument: ['src/**', 'node_modules/ms/**'] } satisfies PluginOptions)
 */
export interface PluginOptions {
  /** Globs of the files that guided checks are to watch, from the root of the project. One may be the name of a package. */
  readonly instrument?: readonly string[]
}

/**
 * A plugin for Vite and vitest.
 * @example
 * const plugins: ExhaustPlugin[] = [exhaustPlugin()]
 */
export interface ExhaustPlugin {
  readonly name: string
  readonly enforce: 'pre'
  config(): object
  configResolved(config: { readonly root: string }): void
  transform(this: TransformContext, code: string, id: string): Instrumented | undefined
}

/**
 * Fills in the type of each `derive<T>()`, and instruments the files that the option `instrument` names.
 * @example
 * const config = { plugins: [exhaustPlugin()] }
 */
export function exhaustPlugin(options: PluginOptions = {}): ExhaustPlugin {
  requireOptions('exhaustPlugin', options, ['instrument'])
  const watched = new WatchedFiles(options.instrument ?? [])
  return {
    name: 'exhaust-ts',
    // Types are gone once Vite has transformed a file, and its lines may have moved.
    enforce: 'pre',
    // vitest leaves a package to Node, unless it is told not to.
    config: () => (watched.packages.length > 0 ? { test: { server: { deps: { inline: watched.packages } } } } : {}),
    configResolved({ root }) {
      watched.root = root
    },
    transform(code, id) {
      const [file, query = ''] = id.split('?')
      if (/^(raw|url)\b/.test(query)) return undefined
      const edited = new MagicString(code)
      if (watched.has(file)) addProbes(edited, file)
      if (mayCallDerive(file, code)) fillInTypes(edited, file, this)
      return edited.hasChanged() ? withMap(edited, file) : undefined
    },
  }
}

function fillInTypes(edited: MagicString, file: string, vite: TransformContext): void {
  const { insertions, needsFormats, files } = fillingOf(file, edited.original)
  for (const [position, text] of insertions) edited.appendLeft(position, text)
  if (needsFormats)
    edited.append(`\nimport { fullFormats as ${FORMATS} } from ${JSON.stringify(formatsModuleFor(file))}\n`)
  // Vite does not follow an import of types alone.
  for (const other of insertions.length > 0 ? files : []) vite.addWatchFile(other)
}

/** It is a dependency of this package, which the user's file may not be able to import by name. */
function formatsModuleFor(file: string): string {
  const own = createRequire(file).resolve('exhaust-ts/package.json')
  return createRequire(own).resolve('ajv-formats/dist/formats.js')
}
