// Run by as-plain-tests.test.ts. Each body goes through test, testEach and testAll, on the values 1, 2 and 3.
import { testAll, testEach } from 'exhaust-ts/vitest'
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest'

const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds))
const later = (value) => wait(1).then(() => value)
const raise = () => {
  throw new Error('raised')
}

const bodies = {
  'one assertion each': (n) => {
    expect.assertions(1)
    expect(n).toBe(n)
  },
  'a promised assertion is missing': (n) => {
    expect.assertions(1)
    if (n === 1) expect(n).toBe(n)
  },
  'no assertion': (n) => {
    expect.hasAssertions()
    if (n !== 2) expect(n).toBe(n)
  },
  'no assertion, by the context': (n, { expect }) => {
    expect.hasAssertions()
    if (n !== 2) expect(n).toBe(n)
  },
  'a global promise after a case that used the context': (n, context) => {
    if (n === 1) return void context.expect(n).toBe(n)
    expect.assertions(1)
  },
  'a promise made by one case alone': (n) =>
    void (n === 1 && expect.assertions(0)) ?? void (n > 1 && expect(n).toBe(n)),
  'an assertion that is not awaited': (n) => void expect(later(n)).resolves.not.toBe(2),
  'a soft assertion that is not awaited': (n) => void expect.soft(later(n)).resolves.not.toBe(2),
  'a poll that is not awaited': (n) => void (n === 2 && expect.poll(() => n).toBe(n)),
  'an annotation after a soft failure': async (n, { annotate }) => {
    await annotate('here')
    expect.soft(n).not.toBe(1)
  },
  'a hook that throws': (n) => onTestFinished(() => n === 3 && raise()),
  'a hook that returns false': () => onTestFinished(() => false),
  'a hook sees how its case ended': (n, { task }) => {
    onTestFinished(() => (task.result.state === 'fail') === (n === 2) || raise())
    expect(n).not.toBe(2)
  },
  'a hook has a time of its own': (n) => onTestFinished(() => wait(n === 2 ? 350 : 0)),
  'a skip': (n, { skip }) => (n === 2 ? skip() : expect(n).not.toBe(3)),
}

function compare(name, body) {
  describe(name, () => {
    describe('test', () => {
      for (const n of [1, 2, 3]) test(String(n), (context) => body(n, context))
    })
    testEach([1, 2, 3])('testEach', body)
    testAll([1, 2, 3])('testAll', body)
  })
}

for (const [name, body] of Object.entries(bodies)) compare(name, body)

describe('under a hook', () => {
  beforeEach(() => expect.hasAssertions())
  compare('a hook promises assertions', (n) => void (n < 3 && expect(n).toBe(n)))
})
