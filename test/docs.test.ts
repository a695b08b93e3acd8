// Runs the examples in the README, the docs and the doc comments against the built package.
// A `text` block straight after an example is what the example prints, or what its failure says.
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { slow } from './support/slow.js'
import { runNode, runVitest, scratchFolders } from './support/vitest-run.js'

const scratch = scratchFolders()
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`)
const read = (file) => readFileSync(file, 'utf8')
const pages = ['README.md', ...filesIn('docs')]

function examplesIn(page) {
  const blocks = [...read(page).matchAll(/^```(ts|js|md)\n(.*?)^```\n(?:\n```text\n(.*?)\n```)?/gms)]
  return blocks.map(([, language, code, output], i) => {
    // An example that starts with a file name is a module for other examples.
    const helper = code.match(/^(?:\/\/|<!--) ([\w-]+\.(?:[tj]sx?|md))(?: -->)?\n/)?.[1]
    const kind = helper
      ? 'helper'
      : code.includes('node:test')
        ? 'node'
        : /vitest'|^test/m.test(code)
          ? 'test'
          : 'script'
    return {
      code,
      output,
      kind,
      file: helper ?? `${basename(page, '.md')}-${i + 1}${kind === 'test' ? '.test' : ''}.${language}`,
    }
  })
}

const scriptRunner = ({ file, output }) => `
  test(${JSON.stringify(file)}, async () => {
    const lines = []
    vi.spyOn(console, 'log').mockImplementation((...values) => lines.push(format(...values)))
    await import('./${file}').catch((error) => lines.push(error.name + ': ' + error.message))
    expect(lines.join('\\n')).toBe(${JSON.stringify(output ?? '')})
  })`

const inComments = filesIn('src')
  .filter((file) => file.endsWith('.ts'))
  .flatMap((file) =>
    [...read(file).matchAll(/ \* @example\n(.*?) \*\//gs)].map(([, text]) => text.replace(/^ \* ?/gm, '')),
  )

/** A line that ends in a value as a comment is a check of that value. */
function commentRunner(example) {
  const withChecks = example.replace(/^(?!const|\s)(.+) \/\/ ((?:[-\d'[{]|true|false).*)$/gm, ';expect($1).toEqual($2)')
  return `${/^test[A-Z]/m.test(example) ? 'describe' : 'test'}(${JSON.stringify(example)}, async () => {\n${withChecks}})`
}

const namespaces = [
  'fp-ts/lib/Apply.js',
  ...['', '/code', '/fp-ts', '/json-schema', '/openapi', '/parallel', '/plugin', '/tables', '/types', '/vitest'].map(
    (entry) => `exhaust-ts${entry}`,
  ),
]

const commentTests = `
  import * as t from 'io-ts'
  import * as z from 'zod'
  import { pipe } from 'fp-ts/lib/function.js'
  for (const name of ${JSON.stringify(namespaces)}) Object.assign(globalThis, { ...(await import(name)), default: undefined })
  const [url, signal] = [new URL('every-float.js', import.meta.url), AbortSignal.abort()]
  ${inComments.map(commentRunner).join('\n')}`

describe('the README, the docs and the doc comments', async () => {
  const examples = pages.flatMap(examplesIn)
  const ofKind = (wanted) => examples.filter(({ kind }) => kind === wanted)
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2023',
    skipLibCheck: true,
    types: ['node'],
  }
  const folder = scratch({
    ...Object.fromEntries(examples.map(({ file, code }) => [file, code])),
    'scripts.test.js': `import { format } from 'node:util'\n${ofKind('script').map(scriptRunner).join('')}`,
    'tsconfig.json': JSON.stringify({ compilerOptions, exclude: ['comments.test.ts'] }),
    'comments.test.ts': commentTests,
    'every-float.js': 'export const source = [0.5]; export const property = (x) => Math.fround(x) === x',
  })
  const { tests, files } = await runVitest(folder, {
    plugin: { instrument: ['vouchers.ts'] },
    config: { globals: true, isolate: false, testTimeout: 60_000 },
  })

  test.for(ofKind('script'))('$file prints what the page says', ({ file }) => {
    expect(tests.find(({ title }) => title === file)).toMatchObject({ status: 'passed', failure: '' })
  })

  test.for(ofKind('test'))('$file passes, or fails as the page says', ({ file, output }) => {
    const own = tests.filter((result) => result.file === file)
    const failures = own.map(({ failure }) => failure).join('')
    expect([files.find(({ name }) => name.endsWith(`/${file}`)).message, own.length > 0]).toEqual(['', true])
    expect(failures).toEqual(output ? expect.stringContaining(output) : '')
  })

  test.for(ofKind('node'))('$file passes under node:test', async ({ file }) => {
    expect(await runNode(['--test', file], { cwd: folder })).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/pass [1-9]/),
    })
  })

  test('the examples in doc comments run, and give the values that they show', () => {
    const own = tests.filter(({ file }) => file === 'comments.test.ts')
    expect(files.find(({ name }) => name.endsWith('/comments.test.ts')).message).toBe('')
    expect(own.length).toBeGreaterThan(inComments.length)
    expect(own.filter(({ status }) => status !== 'passed')).toEqual([])
  })

  test('those of the pages all compile', slow, async () => {
    const { code, stdout } = await runNode(['node_modules/typescript/bin/tsc', '-p', folder])
    expect([stdout, code]).toEqual(['', 0])
  })
})

const anchorsIn = (page) =>
  Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  )

test.for(pages)('the links of %s lead somewhere', (page) => {
  const links = [...read(page).matchAll(/]\((?!https:)([\w./-]*)(?:#([\w-]+))?\)/g)]
  const broken = links.filter(([, file, anchor]) => {
    const target = file ? join(dirname(page), file) : page
    return !existsSync(target) || (anchor && !anchorsIn(target).includes(anchor))
  })
  expect(broken.map(([link]) => link)).toEqual([])
})

test('the index lists every page', () => {
  expect(readdirSync('docs').filter((page) => !read('docs/README.md').includes(`(${page})`))).toEqual(['README.md'])
})
