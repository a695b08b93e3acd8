import { join } from 'node:path'

// CommonJS in both builds, as `import.meta` cannot be written in one and `__dirname` is missing from the other.
// Both use the ESM worker, which can import a module of either kind.
export const workerFile: string = join(__dirname, '../../../esm/run/parallel/worker.js')
