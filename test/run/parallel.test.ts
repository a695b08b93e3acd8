// Workers load built JavaScript, so these tests use the built package.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { absent, CheckError, check, checkAsync } from 'exhaust-ts'
import { checkParallel, InterruptedError } from 'exhaust-ts/parallel'
import { afterEach, expect, test, vi } from 'vitest'
import { thrownBy, upTo } from '../support/laws.js'
import { slow } from '../support/slow.js'
import { runNode, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It resolved')),
    (error) => error,
  )
const factsOf = ({ message, counterexample, index, failed, checked, rules }) => ({
  message,
  counterexample,
  index,
  failed,
  checked,
  rules,
})

function moduleWith(source, property, name = 'subject.js') {
  const text = `
    import { appendFileSync } from 'node:fs'
    import * as x from 'exhaust-ts'
    const log = (value) => appendFileSync(new URL('log', import.meta.url), value + '\\n')
    const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))
    export const source = ${source}
    export const property = ${property}`
  return pathToFileURL(join(scratch({ [name]: text, log: '' }), name))
}
const logged = (url) =>
  readFileSync(new URL('log', url), 'utf8')
    .split('\n')
    .filter(Boolean)
    .map(Number)
    .sort((a, b) => a - b)

afterEach(() => vi.unstubAllEnvs())

test('every value is run once, and progress reaches the total', async () => {
  const url = moduleWith('x.range(0, 999)', 'log')
  const reports = []
  expect(await checkParallel(url, { workers: 3, onProgress: (progress) => reports.push(progress) })).toEqual({
    checked: 1000,
  })
  expect([logged(url), reports.at(-1)]).toEqual([upTo(1000), { checked: 1000, total: 1000 }])
})

test('it reports what check reports, rules included', async () => {
  const url = moduleWith(
    'x.record({ n: x.uint8, s: x.named({ set: () => new Set() }) }, { on: x.boolean })',
    "(v) => { if (v.n > 250 && !('on' in v)) throw new RangeError('no') }",
  )
  const { source, property } = await import(url.href)
  const error = await rejection(checkParallel(url))
  expect(error).toBeInstanceOf(CheckError)
  expect(factsOf(error)).toEqual(factsOf(thrownBy(() => check(source, property))))
  expect([error.rules, error.cause]).toEqual([[{ n: [251, 252, 253, 254, 255], on: [absent] }], new RangeError('no')])
})

test('the first counterexample wins, though a later one is found sooner or hangs', async () => {
  const url = moduleWith(
    'x.range(0, 99)',
    '(n) => (n === 0 ? wait(400).then(() => false) : n === 2 ? new Promise(() => {}) : n !== 1)',
  )
  const { source, property } = await import(url.href)
  const error = await rejection(checkParallel(url, { workers: 3, bail: true }))
  expect(factsOf(error)).toEqual(factsOf(await rejection(checkAsync(source, property, { bail: true }))))
  expect(error.index).toBe(0n)
})

test('a signal stops it, and `from` resumes with no value skipped', async () => {
  const url = moduleWith('x.range(0, 399)', '(n) => wait(2).then(() => log(n))')
  const controller = new AbortController()
  const error = await rejection(
    checkParallel(url, {
      signal: controller.signal,
      onProgress: ({ checked }) => checked > 5 && controller.abort('enough'),
    }),
  )
  expect(error).toBeInstanceOf(InterruptedError)
  expect([error.cause, error.from > 0n && error.from < 400n]).toEqual(['enough', true])
  expect(await checkParallel(url, { from: error.from })).toEqual({ checked: 400 - Number(error.from) })
  expect([...new Set(logged(url))]).toEqual(upTo(400))
  expect(await rejection(checkParallel(url, { from: 7, signal: AbortSignal.abort() }))).toMatchObject({ from: 7n })
})

test('resuming does not step over a failure that was already found', async () => {
  const url = moduleWith('x.range(0, 9999)', '(n) => wait(1).then(() => n !== 1)')
  const controller = new AbortController()
  expect(
    await rejection(
      checkParallel(url, {
        signal: controller.signal,
        onProgress: ({ checked }) => checked > 20 && controller.abort(),
      }),
    ),
  ).toMatchObject({ from: 1n })
})

test.for(['process.exit(0)', 'process.exit(3)', "new Promise(() => setTimeout(() => { throw new Error('stray') }))"])(
  'a worker that dies by %s is an error that names its range',
  async (death) => {
    const error = await rejection(checkParallel(moduleWith('x.range(0, 999)', `(n) => n !== 500 || ${death}`)))
    const [, from, to] = error.message.match(/indices (\d+) to (\d+)/).map(Number)
    expect([error.name, from <= 500 && to >= 500, error.from]).toEqual(['InterruptedError', true, BigInt(from)])
  },
)

test('its findings are those of check, and slow rules come when they are read', slow, async () => {
  const url = moduleWith(
    'x.record({ lo: x.range(0, 209), hi: x.range(0, 209) })',
    "({ lo, hi }) => { if (lo === 0 && hi === 9) throw new RangeError('nine'); return lo <= hi }",
  )
  const { source, property } = await import(url.href)
  const [error, expected] = [await rejection(checkParallel(url)), thrownBy(() => check(source, property))]
  expect([error.message, error.findings]).toEqual([expected.message, expected.findings])
})

test('a rejection that nothing handles does not pass', async () => {
  const url = moduleWith('x.range(0, 3)', "(n) => { if (n === 3) Promise.reject(new Error('stray')) }")
  expect(await rejection(checkParallel(url, { workers: 1 }))).toMatchObject({
    name: 'InterruptedError',
    cause: { message: 'stray' },
  })
})

test('a cause keeps its class, its message and the errors in it', async () => {
  const url = moduleWith('[1]', "() => { throw new AggregateError([new DOMException('gone', 'AbortError')], 'both') }")
  const { cause } = await rejection(checkParallel(url, { workers: 1 }))
  expect([cause.constructor, cause.message, cause.errors[0].constructor]).toEqual([
    AggregateError,
    'both',
    DOMException,
  ])
  expect([cause.errors[0].name, cause.errors[0].message]).toEqual(['AbortError', 'gone'])
})

test('all that workers print arrives', async () => {
  const url = moduleWith('x.range(1, 50)', '(n) => console.log(n)')
  const script = `import { checkParallel } from 'exhaust-ts/parallel'; await checkParallel('${url}', { workers: 1 })`
  const { stdout } = await runNode([join(scratch({ 'main.js': script }), 'main.js')])
  expect(stdout).toBe(
    upTo(50)
      .map((i) => `${i + 1}\n`)
      .join(''),
  )
})

test('no worker outlives the call', async () => {
  const url = moduleWith('[0, 1]', '(n) => { setInterval(() => {}, 10); while (n === 1); return false }')
  const script = `import { checkParallel } from 'exhaust-ts/parallel'; await checkParallel('${url}', { bail: true, workers: 2 }).catch((error) => console.log(error.name))`
  expect(await runNode([join(scratch({ 'main.js': script }), 'main.js')], { timeout: 30_000 })).toMatchObject({
    code: 0,
    stdout: 'CheckError\n',
    stderr: '',
  })
})

test('a worker does not require an ES module, as ending it just then aborts the process', async () => {
  const url = moduleWith(
    '[1]',
    `async () => {
      const { cache } = (await import('node:module')).createRequire(import.meta.url)
      const { isModuleNamespaceObject } = await import('node:util/types')
      return !Object.values(cache).some(({ exports }) => isModuleNamespaceObject(exports))
    }`,
  )
  expect(await checkParallel(url, { workers: 1 })).toEqual({ checked: 1 })
})

test('shards join to the whole, and an empty one passes', async () => {
  const url = moduleWith('[0, 1]', 'log')
  const counts = []
  for (const k of [1, 2, 3]) {
    vi.stubEnv('EXHAUST_SHARD', `${k}/3`)
    counts.push((await checkParallel(url)).checked)
  }
  expect([counts, logged(url)]).toEqual([
    [1, 1, 0],
    [0, 1],
  ])
})

test('execArgv brings in a loader for TypeScript', async () => {
  const url = moduleWith('x.uint8', '(n: number) => n < 256', 'subject.ts')
  const loader = join(scratch({ 'loader.js': "import { register } from 'tsx/esm/api'; register()" }), 'loader.js')
  expect(await checkParallel(url, { execArgv: ['--import', pathToFileURL(loader).href] })).toEqual({ checked: 256 })
})

test('a value that cannot be cloned arrives as its text', async () => {
  const error = await rejection(checkParallel(moduleWith('x.functionOf(x.unit, x.boolean)', '(f) => f()')))
  expect(error.counterexample).toBe('fn { undefined => false }')
})

test.for([
  ['INVALID', () => checkParallel('./relative.js')],
  ['INVALID', () => checkParallel(new URL('missing.js', import.meta.url))],
  ['INVALID', () => checkParallel(moduleWith('undefined', 'log'))],
  ['INVALID', () => checkParallel(moduleWith('[1]', '1'))],
  ['INVALID', () => checkParallel(moduleWith('[1]', 'log'), { workers: 0 })],
  ['EMPTY', () => checkParallel(moduleWith('[]', 'log'))],
  ['OUT_OF_RANGE', () => checkParallel(moduleWith('[1]', 'log'), { from: 2 })],
  ['LIMIT', () => checkParallel(moduleWith('x.bitset(60)', 'log'))],
])('%s', async ([code, work]) => {
  expect(await rejection(work())).toMatchObject({ name: 'ExhaustError', code })
})

test.for(['new Promise(() => {})', '{ for (;;); }'])('a case that never ends, as by %s, is named', async (stuck) => {
  const url = moduleWith('x.range(0, 999)', `(n) => n !== 77 || (() => ${stuck})()`)
  const error = await rejection(checkParallel(url, { workers: 2, timeout: 400 }))
  expect(error).toBeInstanceOf(InterruptedError)
  expect(error.message).toContain('The case at index 77 had not ended after 400 ms.')
  expect(error.from).toBeLessThanOrEqual(77n)
})

test('the timeout is for each case, and not for all of them', async () => {
  const url = moduleWith('x.range(1, 30)', '() => wait(50)')
  expect(await checkParallel(url, { workers: 1, timeout: 1000 })).toEqual({ checked: 30 })
})

test('a module that never finishes loading is refused', async () => {
  const url = moduleWith('await new Promise(() => {})', '() => true')
  await expect(checkParallel(url, { workers: 1, timeout: 100 })).rejects.toMatchObject({
    code: 'LIMIT',
    message: expect.stringContaining('had not loaded after 600 ms'),
  })
})

test('a module may replace process.stdout.write', async () => {
  const url = moduleWith('x.uint8; process.stdout.write = process.stderr.write = () => true', '() => true')
  expect(await checkParallel(url, { workers: 2 })).toEqual({ checked: 256 })
})

test.for([
  ['process.exit(3)', undefined, 'does not call process.exit'],
  ['x.uint8', ['--no-such-flag'], 'the execArgv ["--no-such-flag"]'],
  ['x.uint8', ['--import', './no-such-file.js'], 'no-such-file.js'],
])('a worker that cannot start says why: %s, %j', async ([source, execArgv, words]) => {
  await expect(checkParallel(moduleWith(source, '() => true'), { workers: 2, execArgv })).rejects.toMatchObject({
    code: 'INVALID',
    message: expect.stringContaining(words),
  })
})

test.for(['SIGINT', 'SIGTERM'])('%s prints the index to resume from, and still ends the process', async (signal) => {
  const url = moduleWith(
    'x.range(0, 1e6)',
    `(n) => { if (n === 40) process.kill(process.pid, '${signal}'); log(n); return wait(5) }`,
  )
  const main = `import { checkParallel } from 'exhaust-ts/parallel'
    await checkParallel(${JSON.stringify(url)}, { workers: 1 }).finally(() => console.log('went on'))`
  const { stdout, stderr } = await runNode([join(scratch({ 'main.js': main }), 'main.js')])
  const from = Number(/resume with \{ from: (\d+)n \}/.exec(stderr)[1])
  expect(from).toBeGreaterThan(0)
  expect(logged(url).slice(0, from)).toEqual(upTo(from))
  expect(stdout).toBe('')
})
