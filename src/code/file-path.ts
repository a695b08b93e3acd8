import { fileURLToPath } from 'node:url'
import { badArgument } from '../core/errors/arguments.js'
import { unlessThrown } from '../core/errors/errors.js'

/** The argument that `where` names, which is a path or a `file:` URL. */
export function pathOfFile(where: string, file: string | URL): string {
  const text = typeof file === 'string' ? file : Object(file).href
  if (typeof text !== 'string') throw badArgument(where, 'a path or a URL', file)
  if (typeof file === 'string' && !text.startsWith('file:')) return text
  const path = unlessThrown(() => fileURLToPath(text))
  if (path === undefined) throw badArgument(where, 'a path or a file: URL', text, 'Nothing is fetched.')
  return path
}
