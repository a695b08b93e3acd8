import { readFileSync } from 'node:fs'
import { fullFormats } from 'ajv-formats/dist/formats.js'
import { pathOfFile } from '../code/file-path.js'
import { sourceFileAt } from '../code/resolve.js'
import { badArgument } from '../core/errors/arguments.js'
import { oneLine } from '../core/values/show.js'
import type { TypeOptions, TypeSource } from '../derive/readers/types/source.js'
import { sourceOfType } from '../derive/readers/types/source.js'
import type { Written } from './compiler.js'
import { describe } from './describe.js'
import { compiledWith } from './projects.js'

/**
 * The values of a TypeScript type, with no plugin. `expression` is any type, read as if it stood at the end of `file`.
 * The file is not run. `T` only types the result.
 * @example
 * const orders = () => exhaust(typeIn('src/orders.ts', 'Pick<Order, "status">'))
 */
export function typeIn<T = unknown>(file: string | URL, expression: string, options?: TypeOptions): TypeSource<T>
export function typeIn(
  file: string | URL,
  expression: string,
  options: TypeOptions = {},
): Pick<TypeSource<unknown>, 'is'> {
  const given = pathOfFile('The file of typeIn', file)
  if (typeof expression !== 'string')
    throw badArgument('The expression of typeIn', 'a type, written as a string', expression)
  const path = sourceFileAt('typeIn', given)
  const head = `${readFileSync(path, 'utf8')}\n;type TheTypeAskedFor = `
  const { compiled, source } = compiledWith(path, `${head}${expression}\n`)
  const last: Written | undefined = source.statements.at(-1)
  if (
    last?.name?.text !== 'TheTypeAskedFor' ||
    !last.type ||
    compiled.syntaxErrorsIn(source).some((start) => start >= head.length - 1)
  )
    throw badArgument('The expression of typeIn', `a type that can stand at the end of ${oneLine(given)}`, expression)
  return sourceOfType('typeIn', describe(compiled, last.type).graph, options, fullFormats)
}
