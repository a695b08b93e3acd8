// CommonJS in both builds, as `import.meta` cannot be written in one and `__dirname` is missing from the other.

import { join } from 'node:path'
import { pathToFileURL } from 'node:url'

/** Both builds use the ESM worker, which can import a module of either kind. */
export const workerUrl: string = pathToFileURL(join(__dirname, '../../../esm/run/parallel/worker.js')).href

/**
 * Piscina is given this file and not the worker, which it would load with `require`. Node aborts the whole process if a
 * thread is ended while it requires an ES module.
 */
export const poolEntry: string = __filename

export default async function passToWorker(request: unknown): Promise<unknown> {
  const worker = await import(workerUrl)
  return worker.default(request)
}
