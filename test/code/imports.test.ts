import { join } from 'node:path'
import { constantsIn } from 'exhaust-ts/code'
import { expect, test, vi } from 'vitest'
import { scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const LIMIT = 'export const isLarge = (n) => n > 4321'

test.for(
  Object.entries({
    "an alias in Vite's layout": {
      'tsconfig.json': '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      'tsconfig.app.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, "include": ["src"] }',
      'src/a.ts': "import '@/b'",
      'src/b.ts': LIMIT,
    },
    'an alias in a jsconfig': {
      'jsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      'tsconfig.json': undefined,
      'src/a.ts': "import '@/b'",
      'src/b.js': LIMIT,
    },
    'the imports of a package.json': {
      'package.json': '{ "imports": { "#b": "./src/b.js" } }',
      'src/a.ts': "import '#b'",
      'src/b.ts': LIMIT,
    },
    'a folder beside a file of its name': {
      'src/a.ts': "import './lib/deep/c'",
      'src/lib/deep/c.ts': "import '..'",
      'src/lib.ts': '',
      'src/lib/index.ts': LIMIT,
    },
    declarations: {
      'src/a.ts': `import './b'\nimport './c.mjs'\n${LIMIT}`,
      'src/b.d.ts': 'export const V: string',
      'src/c.d.mts': 'export const W: 1',
    },
    rootDirs: {
      'tsconfig.json': '{ "compilerOptions": { "rootDirs": ["src", "made"] } }',
      'src/a.ts': "import './b'",
      'made/b.ts': LIMIT,
    },
    'files that may be absent': {
      'src/a.ts': `import type { T } from './gone'\ntry { require('./local') } catch {}\n${LIMIT}`,
    },
  }),
)('constantsIn follows %s', ([, files]) => {
  const folder = scratch(Object.fromEntries(Object.entries(files).filter(([, text]) => text !== undefined)))
  expect(constantsIn(join(folder, 'src/a.ts'))).toContain(4321)
})

test('a folder stands for all its code but the tests', () => {
  const folder = scratch({ 'index.ts': 'a > 1', 'deep/b.ts': 'a > 2', 'b.test.ts': 'a > 3' })
  expect(constantsIn(folder)).toEqual([1, 2])
})

test('code that cannot be read gets one warning, and a stylesheet none', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  const folder = scratch({
    'a.ts': "import './A.vue'\nimport './B.vue'\nimport './a.css'",
    'A.vue': '',
    'B.vue': '',
    'a.css': '',
  })
  constantsIn(join(folder, 'a.ts'))
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/cannot read \S+A.vue, \S+B.vue\./)]])
  warn.mockRestore()
})
