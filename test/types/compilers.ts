import { mkdirSync, symlinkSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { scratchFolders } from '../support/vitest-run.js'

export const COMPILERS = [
  { version: '5.9', home: '.' },
  { version: '7.1', home: 'test/versions' },
]

export const tsconfig = (options = {}, rest = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      target: 'es2023',
      lib: ['es2023'],
      module: 'esnext',
      moduleResolution: 'bundler',
      types: [],
      skipLibCheck: true,
      noEmit: true,
      ...options,
    },
    ...rest,
  })

/** Makes projects that have the compiler of `home`, and this package installed. */
export function projectsIn(home) {
  const scratch = scratchFolders(home)
  return (files) => {
    const folder = scratch({ 'tsconfig.json': tsconfig(), ...files })
    mkdirSync(join(folder, 'node_modules'), { recursive: true })
    symlinkSync(resolve('.'), join(folder, 'node_modules/exhaust-ts'))
    return folder
  }
}
