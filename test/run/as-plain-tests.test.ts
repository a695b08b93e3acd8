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
