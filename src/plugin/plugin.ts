import { createRequire } from 'node:module'
import MagicString from 'magic-string'
import { FORMATS, fillingOf } from '../compiler/derive-calls.js'
import { requireOptions } from '../core/errors/arguments.js'
import { mayCallDerive } from './calls-derive.js'

/** What a transform of Vite may ask for. It is spelled out, so that the types compile where Vite is not installed. */
interface TransformContext {
  addWatchFile(file: string): void
}

interface Transformed {
  readonly code: string
  readonly map: string
}

/**
 * A plugin for Vite and vitest.
 * @example
 * const plugins: ExhaustPlugin[] = [exhaustPlugin()]
 */
export interface ExhaustPlugin {
  readonly name: string
  readonly enforce: 'pre'
  transform(this: TransformContext, code: string, id: string): Transformed | undefined
}

/**
 * Fills in the type of each `derive<T>()`.
 * @example
 * const config = { plugins: [exhaustPlugin()] }
 */
export function exhaustPlugin(options: Record<string, never> = {}): ExhaustPlugin {
  requireOptions('exhaustPlugin', options, [])
  return {
    name: 'exhaust-ts',
    // Types are gone once Vite has transformed a file.
    enforce: 'pre',
    transform(code, id) {
      const [file, query = ''] = id.split('?')
      if (/^(raw|url)\b/.test(query) || !mayCallDerive(file, code)) return undefined
      const edited = new MagicString(code)
      const { insertions, needsFormats, files } = fillingOf(file, code)
      for (const [position, text] of insertions) edited.appendLeft(position, text)
      if (needsFormats)
        edited.append(`\nimport { fullFormats as ${FORMATS} } from ${JSON.stringify(formatsModuleFor(file))}\n`)
      // Vite does not follow an import of types alone.
      for (const other of insertions.length > 0 ? files : []) this.addWatchFile(other)
      if (!edited.hasChanged()) return undefined
      return {
        code: edited.toString(),
        map: edited.generateMap({ source: file, hires: 'boundary', includeContent: true }).toString(),
      }
    },
  }
}

/** It is a dependency of this package, which the user's file may not be able to import by name. */
function formatsModuleFor(file: string): string {
  const own = createRequire(file).resolve('exhaust-ts/package.json')
  return createRequire(own).resolve('ajv-formats/dist/formats.js')
}
