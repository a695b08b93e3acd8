import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import * as x from 'exhaust-ts'
import { testAll, testCases, testEach } from 'exhaust-ts/vitest'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { refusal, upTo } from '../support/laws.js'
import { runVitest, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const userFile = (name) => readFileSync(new URL(`user-files/${name}.js`, import.meta.url), 'utf8')
const failingLine = (name) =>
  `${name}.test.js:${
    userFile(name)
      .split('\n')
      .findIndex((line) => line.includes('the failing line')) + 1
  }:`

const SITES = [
  "import { testAll, testCases, testEach } from 'exhaust-ts/vitest'",
  'const kept = testEach([1])',
  "kept('false', () => false)",
  "kept('text', () => Promise.reject('text'))",
  "testAll([1])('left', () => ({ _tag: 'Left', left: 'why' }))",
  "testCases('row', Math.abs, [{ args: [-1], returns: -1 }])",
]

// Starting vitest takes longer than these files do, so they share a run.
const folder = scratch({
  'site.test.js': SITES.join('\n'),
  'each.test.js': userFile('each'),
  'cases.test.js': userFile('cases'),
})
const run = await runVitest(folder)

test('a case that fails without a throw points to the line that declared it', () => {
  const own = run.tests.filter(({ file }) => file === 'site.test.js')
  expect(own.map(({ failure }) => failure.match(/site\.test\.js:(\d+)/)?.[1])).toEqual(['3', '4', '5', '6'])
  expect(run.output).toContain('❯ site.test.js:5')
})

describe('testEach', () => {
  const titles = (suite) => run.inSuite(suite).map(({ title }) => title)
  const statuses = (suite) =>
    run
      .inSuite(suite)
      .filter(({ file }) => file === 'each.test.js')
      .map(({ status }) => status)

  // Users store these titles, in snapshots and in -t.
  test.for([
    ['codec', ['role="guest", owner=false', 'role="guest", owner=true']],
    ['matrix', ['a=1, b=null', 'a=2, b=null']],
    [
      '100% $a titles',
      ['15', '-15', '"a*"', '"*a"', '"%s %d $a $0 %#"', '"a\\nb"', '{}', '[1]', '["a=1, b"]=2', 'none'],
    ],
    ['alike', ['Opaque {}', '1', 'Opaque {} #2']],
    ['labels', ['odd', 'line\\nbreak', 'odd #3', 'odd #2']],
    ['named', ['deep=[list]', 'deep=[set]']],
  ])('titles: %s', ([suite, expected]) => {
    expect(titles(suite)).toEqual(expected)
    expect(statuses(suite)).toEqual(expected.map(() => 'passed'))
  })

  test('a long title ends in the FNV-1a hash of the whole', () => {
    const fnv = (text) =>
      [...text].reduce(
        (hash, letter) => ((hash ^ BigInt(letter.charCodeAt(0))) * 16_777_619n) % 2n ** 32n,
        2_166_136_261n,
      )
    expect(titles('long')).toEqual(
      ['a', 'b'].map(
        (end) =>
          `"${'x'.repeat(189)}… ${fnv(`"${'x'.repeat(300)}${end}"`)
            .toString(16)
            .padStart(8, '0')}`,
      ),
    )
  })

  test.for([
    ['results', ['failed', 'failed', 'failed', 'failed', 'passed']],
    ['per case', ['skipped', 'skipped', 'passed', 'failed', 'passed']],
    ['skipped', ['skipped', 'skipped']],
    ['retried', ['passed']],
    ['bail', ['passed', 'failed', 'skipped', 'skipped']],
    ['bail on timeout', ['passed', 'failed', 'skipped']],
    ['bail with retry', ['passed', 'passed']],
    ['fixtures', ['passed', 'passed']],
    ['no fixtures', ['passed', 'passed']],
    ['overridden', ['passed']],
    [undefined, ['passed']],
  ])('statuses: %s', ([suite, expected]) => {
    expect(statuses(suite)).toEqual(expected)
  })

  test('a failure shows the input, with the diff and the line', () => {
    const [{ failure }] = run.inSuite('diff')
    expect(failure).toContain('\nInput: { n: 1 }')
    expect(failure).toContain(failingLine('each'))
    expect(run.output).toMatch(/- {3}"got": "wanted",\n\+ {3}"got": 2,/)
    expect(run.inSuite('soft')[0].failure).toContain('Input: 7')
    expect(run.inSuite('throws text')[0].failure).toContain('plain text')
    expect(run.inSuite('results')[1].failure).toContain('left("why")')
    expect(run.output).toContain('not on Mondays')
  })

  test('each case has its own snapshot, under concurrent too', () => {
    const snapshots = readFileSync(join(folder, '__snapshots__/each.test.js.snap'), 'utf8').replace(/\s+/g, ' ')
    for (const n of [1, 2]) expect(snapshots).toContain(`[\`snapshots > ${n} 1\`] = \` [ "${n}", ${n}, ]`)
  })

  test('-t selects a case', async () => {
    const { tests } = await runVitest(folder, { args: ['each.test.js', '-t', 'codec .*owner=true'] })
    expect(tests.filter(({ status }) => status !== 'skipped').map(({ title }) => title)).toEqual([
      'role="guest", owner=true',
    ])
  })
})

describe('testAll', async () => {
  const run = await runVitest(scratch({ 'all.test.js': userFile('all') }), { config: { testTimeout: 300 } })

  test.for([
    ['%s passes', 'passed'],
    ['rules', 'failed', '2 of 4 values fail, exactly when:\n  a=true\nFirst: { a: true, b: false }'],
    ['rules', 'failed', failingLine('all')],
    ['soft', 'failed', 'exactly when:\n  b=true\n'],
    ['soft, later', 'failed', 'exactly when:\n  a=true and b=true\n'],
    ['left', 'failed', '4 of 4 values fail'],
    ['replay', 'passed'],
    ['lazy', 'failed', '1 of 10 values fails, exactly when:\n  value="7"'],
    ['bail', 'failed', 'after 2 of 4 values'],
    ['expected to fail', 'passed'],
    ['some skipped', 'failed', '1 of 4 values fails'],
    ['all skipped', 'skipped'],
    ['long and healthy', 'passed'],
    ['hung', 'failed', 'The case 3 timed out in 300ms'],
    ['own timeout', 'failed'],
    ['retried', 'passed'],
    ['one set-up', 'passed'],
  ])('%s: %s', ([name, status, text = '']) => {
    expect(run.tests.find(({ title }) => title === name)).toMatchObject({
      status,
      failure: expect.stringContaining(text),
    })
  })

  test("a failure keeps vitest's diff", () => {
    expect(run.output).toMatch(/- {3}"a": false,\n\+ {3}"a": true,/)
  })
})

test('testCases', () => {
  const expected = { passes: 'passed', fails: 'failed', skips: 'skipped' }
  expect(run.inSuite('expectations')).toHaveLength(16)
  for (const { title, status } of run.inSuite('expectations'))
    expect([title, status]).toEqual([title, expected[title.split(':')[0]]])
  expect(run.inSuite('titles').map(({ title }) => title)).toEqual(['()', '(1, "2")', '(1, "2") #2'])
  expect(run.inSuite('titles')[2].failure).toContain('Input: (1, "2")')
})

test('the shards of real runs join to exactly the whole', async () => {
  const folder = scratch({
    'shards.test.js': `
      import { range } from 'exhaust-ts'
      import { testAll, testEach } from 'exhaust-ts/vitest'
      testEach(range(1, 7), { label: () => 'same' })('each', (n) => console.log('each:' + n))
      testAll(range(1, 7))('all', (n) => console.log('all:' + n))
      testEach([1])('small', (n) => console.log('small:' + n))
      testAll([1])('tiny', (n) => console.log('tiny:' + n))`,
  })
  const runs = []
  for (const k of [1, 2, 3]) runs.push(await runVitest(folder, { env: { EXHAUST_SHARD: `${k}/3` } }))
  const seen = (name) =>
    runs.flatMap(({ output }) => [...output.matchAll(new RegExp(`^${name}:(\\d)`, 'gm'))].map(([, n]) => Number(n)))
  const whole = upTo(7).map((i) => i + 1)
  expect(['each', 'all', 'small', 'tiny'].map(seen)).toEqual([whole, whole, [1], [1]])
  expect(runs.flatMap((run) => run.inSuite('each').map(({ title }) => title))).toEqual(
    whole.map((n) => (n === 1 ? 'same' : `same #${n}`)),
  )
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 0])
})

describe('refusals', () => {
  afterEach(() => vi.unstubAllEnvs())

  test.for([
    ['EMPTY', 'no values', () => testEach([])],
    ['EMPTY', 'no values', () => testAll([])],
    ['EMPTY', 'no cases', () => testCases('f', String, [])],
    ['LIMIT', 'with testAll, or take fewer with covering()', () => testEach(x.range(0, 10_000))],
    ['LIMIT', 'the limit is 1,000,000,000', () => testAll(x.uint32)],
    ['INVALID', 'Pass samples to exhaust', () => testEach([1], { samples: [] })],
    ['INVALID', 'label', () => testEach([1], { label: () => 1 })],
    ['INVALID', 'body', () => testEach([1])('name')],
    ['INVALID', 'exactly one of', () => testCases('f', String, [{ args: [] }])],
    ['INVALID', 'exactly one of', () => testCases('f', String, [{ args: [], returns: '', throws: '' }])],
    ['INVALID', 'array of args', () => testCases('f', String, [{ returns: '' }])],
  ])('%s: %s', ([code, message, work]) => {
    expect(refusal(work)).toMatchObject({ code, message: expect.stringContaining(message) })
  })

  test.for(['0/2', '3/2', '1', '1/0', 'a/b', '1/2/3', '-1/2', '1.5/2'])('EXHAUST_SHARD=%s is INVALID', (text) => {
    vi.stubEnv('EXHAUST_SHARD', text)
    for (const register of [testEach, testAll]) expect(refusal(() => register([1])).code).toBe('INVALID')
  })
})
