import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { runVitest, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const userFile = (name) => readFileSync(new URL(`user-files/${name}.js`, import.meta.url), 'utf8')
const IMPORTS = `
  import { expect, vi } from 'vitest'
  import { testAll, testEach } from 'exhaust-ts/vitest'
`

describe('beside plain tests', async () => {
  const folder = scratch({ 'bodies.test.js': userFile('bodies'), 'edges.test.js': userFile('edges') })
  const run = await runVitest(folder, {
    config: { testTimeout: 300 },
    args: ['--reporter=blob', '--outputFile.blob=blob.json'],
  })
  const results = run.files.flatMap((file) => file.assertionResults)

  test.for(run.tests.filter(({ title }) => title === 'testAll').map(({ suite }) => suite))('%s', (name) => {
    const failing = (runner) =>
      results
        .filter(
          ({ ancestorTitles, status }) =>
            status === 'failed' && ancestorTitles.slice(-2).join() === `${name},${runner}`,
        )
        .map(({ title }) => Number(title))
    const plain = failing('test')
    const [{ status, failure }] = run.inSuite(name)
    expect(failing('testEach')).toEqual(plain)
    expect([status, failure.match(/(\d) of 3 values/)?.[1], failure.match(/First: (\d)/)?.[1]]).toEqual(
      plain.length === 0 ? ['passed', undefined, undefined] : ['failed', String(plain.length), String(plain[0])],
    )
  })

  test.for([
    ['over its time', 'failed', 'Error'],
    ['has the time of its suite', 'failed', 'timed out in 30ms'],
    ['a slow synchronous case', 'failed', 'timed out in 300ms'],
    ['the sweep does not run on', 'passed'],
    ['skipped with a reason', 'skipped'],
    ['lowered', 'passed'],
    ['a CheckError', 'failed', '2 of 2 values fail'],
  ])('%s: %s', ([name, status, text = '']) => {
    expect(run.tests.find(({ title }) => title === name)).toMatchObject({
      status,
      failure: expect.stringContaining(text),
    })
  })

  test('the reports are whole', () => {
    expect(run.inSuite('each skipped with a reason')).toMatchObject([{ status: 'skipped' }])
    expect(run.output).toContain('Test timed out in 50ms')
    expect(readFileSync(join(folder, 'blob.json'), 'utf8')).toContain('2 of 2 values fail')
  })
})

test('fake timers from a setup file neither stop the watchdog nor fire it', async () => {
  const folder = scratch({
    'setup.js': "import { vi } from 'vitest'; vi.useFakeTimers()",
    'timers.test.js': `${IMPORTS}
      testAll([1, 2])('runs all timers', async () => { await expect(1).toBe(1); await vi.runAllTimersAsync() })
      testAll([1, 2])('hangs', () => new Promise((resolve) => setTimeout(resolve, 1)))
      testAll([1, 2])('asserts nothing', (n) => void (n === 1 && expect(n).toBe(1)))`,
  })
  const config = { setupFiles: 'setup.js', testTimeout: 300, expect: { requireAssertions: true } }
  expect((await runVitest(folder, { config })).tests).toMatchObject([
    { status: 'passed' },
    { failure: expect.stringContaining('The case 1 timed out') },
    { failure: expect.stringContaining('value=2') },
  ])
})

test('a shard under CI keeps the snapshots of the others, and never meets the wrong one', async () => {
  const stored = (key, value) => `exports[\`${key} 1\`] = \`${value}\`;\n`
  const folder = scratch({
    'shard.test.js': `${IMPORTS}
      testEach([1, 2])('each', (n) => expect(n).toMatchSnapshot())
      testEach([1])('small', (n) => expect(n).toMatchSnapshot())
      testAll([1, 2])('hinted', (n) => expect(n).toMatchSnapshot(String(n)))
      testAll([1, 2])('counted', (n) => expect(n).toMatchSnapshot())
      testAll([1, 2], { fails: true })('fails elsewhere', (n) => n > 1)
      testAll([1, 2], { only: 0 })('replay', () => true)`,
    '__snapshots__/shard.test.js.snap': ['each > 1', 'each > 2', 'small > 1', 'hinted > 1', 'hinted > 2']
      .map((key) => stored(key, key.at(-1)))
      .join(''),
  })
  // Through the configuration, as a browser would get it.
  const { tests, output } = await runVitest(folder, {
    env: { CI: 'true', EXHAUST_SHARD: undefined },
    config: { env: { EXHAUST_SHARD: '2/2' } },
  })
  expect(tests.map(({ status }) => status)).toEqual(['passed', 'skipped', 'passed', 'failed', 'skipped', 'passed'])
  expect(tests[3].failure).toContain('Use testEach')
  expect(output).not.toMatch(/obsolete/i)
  expect(output).toContain('runs one value alone under CI')
})

describe('the configuration applies to each case', async () => {
  const folder = scratch({
    'config.test.js': `${IMPORTS}
      import { afterEach, beforeEach, describe, test } from 'vitest'
      const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))
      const [send, price, clock] = [vi.fn(), vi.fn(), { now: () => 1, zone: () => 'real' }]

      describe('mocks', () => {
        beforeEach(() => void vi.spyOn(clock, 'zone').mockReturnValue('faked'))
        testAll([1, 2, 3])('are as in a new test', (n) => {
          const seen = [send.mock.calls, price(), clock.now(), process.env.MODE_OF_TEST, globalThis.flag, clock.zone()]
          expect(seen).toEqual([[], undefined, 1, undefined, undefined, 'faked'])
          send(n)
          price.mockReturnValue(n)
          vi.spyOn(clock, 'now').mockReturnValue(0)
          vi.stubEnv('MODE_OF_TEST', 'on')
          vi.stubGlobal('flag', true)
        })
      })

      let signalOfCase
      testAll([1], { tags: ['quick'] })('under a tag', (_, { signal }) => {
        signalOfCase = signal
        return wait(150)
      })
      test('its signal was aborted', () => expect(signalOfCase.aborted).toBe(true))

      for (const declare of [testAll, testEach]) {
        let attempts = 0
        const retry = { count: 2, condition: /^reset$/ }
        declare([1], { retry })('retried', () => { if (++attempts < 3) throw new Error('reset') })
        let others = 0
        declare([1], { retry })('not retried', () => { if (++others < 2) throw new Error('other') })
        const withDb = test.extend({ db: ({}, use) => use('open') })
        declare([{}], { test: withDb })('fixture', ({ u = 'http://x', v = /[(,]/, w = ')' }, { db }) => db === 'open')
      }

      testAll([1])('causes', () => {
        throw new AggregateError([new RangeError('first'), 'second'], 'both', { cause: new TypeError('the root') })
      })
      testAll([1, 2], { mustSee: { two: (n) => n === 2 } })('sees what it skips', (n, { skip }) => n === 1 || skip())`,
  })
  const undoing = { clearMocks: true, mockReset: true, restoreMocks: true, unstubEnvs: true, unstubGlobals: true }
  const { tests } = await runVitest(folder, { config: { ...undoing, tags: [{ name: 'quick', timeout: 50 }] } })

  test.for([
    ['are as in a new test', 'passed'],
    ['under a tag', 'failed', /timed out in 50ms.*\n\s+at .*config.test.js/],
    ['its signal was aborted', 'passed'],
    ['retried', 'passed'],
    ['not retried', 'failed', /other/],
    ['fixture', 'passed'],
    ['causes', 'failed', /with RangeError: first\n {2}with "second"\n {2}caused by TypeError: the root/],
    ['sees what it skips', 'failed', /never saw "two"/],
  ])('%s: %s', ([name, status, text = /^/]) => {
    const own = tests.filter(({ title, suite }) => title === name || suite === name)
    expect(own).not.toEqual([])
    for (const result of own) expect(result).toMatchObject({ status, failure: expect.stringMatching(text) })
  })
})

describe('a case that takes no snapshot does not pass its number on', () => {
  const entries = (name, values) => values.map((value, i) => `exports[\`${name} ${i + 1}\`] = \`${value}\`;\n`).join('')
  const files = {
    'count.test.js': `${IMPORTS}
      const take = (n) => expect(n).toMatchSnapshot()
      testAll([1, 2, 3, 4])('throws', (n) => (n === 2 ? JSON.parse('') : take(n)))
      testAll([1, 2, 3, 4])('skips now', (n, { skip }) => (n === 2 ? skip() : take(n)))
      testAll([1, 2, 3, 4])('has always skipped', (n, { skip }) => (n === 2 ? skip() : take(n)))
      testAll([1, 2, 3, 4])('differs', (n) => take(n % 2 ? 0 : n))`,
    '__snapshots__/count.test.js.snap': `// Vitest Snapshot v1, https://vitest.dev/guide/snapshot.html\n\n${[
      ...['throws', 'skips now', 'differs'].map((name) => entries(name, [1, 2, 3, 4])),
      entries('has always skipped', [1, 3, 4]),
    ].join('')}`,
  }

  test('no other case is blamed', async () => {
    expect((await runVitest(scratch(files))).tests).toMatchObject([
      { failure: expect.stringMatching(/At least 1 value fails.*by count.*First: 2/s) },
      { failure: expect.stringMatching(/^ExhaustError: .*by count/) },
      { status: 'passed' },
      { failure: expect.stringContaining('exactly when:\n  value in (1, 3)') },
    ])
  })

  test('nothing is saved in the wrong place', async () => {
    const folder = scratch(files)
    await runVitest(folder, { args: ['-u'] })
    const saved = readFileSync(join(folder, '__snapshots__/count.test.js.snap'), 'utf8').replaceAll('\n\n', '\n')
    for (const name of ['throws', 'skips now']) expect(saved).toContain(entries(name, [1, 2, 3, 4]))
    expect(saved).toContain(entries('differs', [0, 2, 0, 4]))
  })
})
