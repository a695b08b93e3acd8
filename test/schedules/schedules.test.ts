import { mkdtempSync, rmSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { cachified } from '@epic-web/cachified'
import { Mutex } from 'async-mutex'
import * as x from 'exhaust-ts'
import pMemoize from 'p-memoize'
import pMemoize6 from 'p-memoize-6'
import pRetry from 'p-retry'
import initSqlJs from 'sql.js'
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { dice } from '../support/dice.js'
import { upTo } from '../support/laws.js'

const { checkSchedules } = x
const failureOf = (...all) =>
  checkSchedules(...all).then(
    (result) => Promise.reject(new Error(`It passed: ${JSON.stringify(result)}`)),
    (error) => error,
  )
const warnings = []
beforeEach(() => {
  warnings.length = 0
  vi.spyOn(console, 'warn').mockImplementation((text) => warnings.push(text))
})
afterEach(() => {
  vi.restoreAllMocks()
  vi.useRealTimers()
})

class Store {
  #values = new Map()
  async get(key) {
    return this.#values.get(key) ?? 0
  }
  async set(key, value) {
    this.#values.set(key, value)
  }
  get size() {
    return this.#values.size
  }
  peek(key) {
    return this.#values.get(key)
  }
}
const deposit = async (db, amount) => db.set('balance', (await db.get('balance')) + amount)
const twoDeposits = (newStore) => async (schedule) => {
  const store = await newStore()
  const db = schedule.wrap(store, 'db')
  await Promise.all([deposit(db, 10), deposit(db, 10)])
  expect(await store.get('balance')).toBe(20)
}
const lostUpdate = twoDeposits(() => new Store())
const pausing = (counts) => (schedule) =>
  Promise.all(
    counts.map(async (count, task) => {
      for (const step of upTo(count)) await schedule.pause(`${task}.${step}`)
    }),
  )

describe('every schedule runs once', () => {
  test.for([
    [[1, 1], 2],
    [[2, 3], 10],
    [[2, 2, 2], 90],
    [[1, 2, 4], 105],
  ])('tasks with %j pauses have %i', async ([counts, multinomial]) => {
    expect(await checkSchedules(pausing(counts))).toMatchObject({ checked: multinomial, complete: true })
  })

  /** The traces of tasks that each go through some calls and pauses, and stop at a call that fails. */
  function modelOf(tasks, failures) {
    return tasks.flatMap(([step, ...rest], i) => {
      if (!step) return []
      const go = (event, steps, left) => {
        const next = tasks.with(i, steps)
        return next.flat().length === 0 ? [event] : modelOf(next, left).map((trace) => `${event} ${trace}`)
      }
      const passing = go(`${i}${step}`, step === 'call' ? ['answer', ...rest] : rest, failures)
      return step === 'pause' || failures === 0 ? passing : [...passing, ...go(`${i}fails`, [], failures - 1)]
    })
  }

  test.for(upTo(25))('as in a naive model: seed %i', async (seed) => {
    const { some, pick, below } = dice(seed)
    const [tasks, failures] = [some(2, 3, (i) => some(1, i === 0 ? 2 : 1, () => pick(['pause', 'call']))), below(3)]
    const traces = []
    const { complete } = await checkSchedules(
      async (schedule) => {
        const trace = []
        const run = async (steps, i) => {
          const call = schedule.wrap(async () => trace.push(`${i}call`))
          for (const step of steps)
            await (step === 'call' ? call() : schedule.pause()).then(() =>
              trace.push(step === 'call' ? `${i}answer` : `${i}pause`),
            )
        }
        await Promise.all(tasks.map((steps, i) => run(steps, i).catch(() => trace.push(`${i}fails`))))
        traces.push(trace.join(' '))
      },
      { failures },
    )
    expect([complete, traces.sort()]).toEqual([true, modelOf(tasks, failures).sort()])
  })

  test('a search that is cut short says how far it came, in one warning', async () => {
    // Three tasks of one step have 1, 2, 2 and 1 schedules with 0, 1, 2 and 3 delays.
    const results = await Promise.all([3, 4, 6].map((runs) => checkSchedules(pausing([1, 1, 1]), { runs })))
    expect(results).toEqual([
      { checked: 3, complete: false, delays: 1 },
      { checked: 4, complete: false, delays: 1 },
      { checked: 6, complete: true, delays: 3 },
    ])
    expect(warnings).toEqual([expect.stringContaining('after 3 runs'), expect.stringContaining('after 4 runs')])
  })

  test('simplest first, so that a race among ten tasks is found', async () => {
    const { message } = await failureOf(async (schedule) => {
      const done = []
      await Promise.all(upTo(10).map((task) => pausing([3])(schedule).then(() => done.push(task))))
      return done.indexOf(7) > done.indexOf(5)
    })
    expect(message).toMatch(/^Schedule \d+ fails, with 2 delays:/)
  })
})

describe('a failure', () => {
  test('reads as a story', async () => {
    const error = await failureOf(lostUpdate)
    expect(error).toBeInstanceOf(x.CheckError)
    expect(error.counterexample.slice(0, 5)).toEqual([
      'db.get("balance") starts',
      'db.get("balance") starts',
      'db.get("balance") returns 0',
      'db.get("balance") returns 0',
      'db.set("balance", 10) starts',
    ])
    expect(error.message).toMatch(
      /^Schedule 1 fails, with 0 delays:\n {2}1\. db\.get[\s\S]*It threw AssertionError: expected 10 to be 20/,
    )
  })

  test('can be replayed, until the code pauses in another way', async () => {
    const body = (extra) => async (schedule) => {
      const db = schedule.wrap(new Store(), 'db')
      if (extra) await schedule.pause()
      const [first, second] = await Promise.allSettled([db.set('a', 1), db.get('a')])
      return !(first.status === 'rejected' && second.value === 1)
    }
    const { message } = await failureOf(body(false), { failures: 1 })
    const [, replay] = /replay: '(.*)'/.exec(message)
    expect(message).toContain('db.set("a", 1) is made to fail, after it has taken effect')
    expect((await failureOf(body(false), { replay })).message.split('\n').slice(1)).toEqual(
      message.split('\n').slice(1),
    )
    expect(await failureOf(body(true), { replay })).toMatchObject({
      code: 'INVALID',
      message: expect.stringContaining('no longer fits'),
    })
  })
})

describe('never a hang, or a pass on nothing', () => {
  test('a call that never ends is named', async () => {
    const { message } = await failureOf((schedule) => schedule.wrap(() => new Promise(() => {}), 'slow')(1), {
      timeout: 20,
    })
    expect(message).toContain('Still running: slow(1). If that is only slow, raise the option { timeout }.')
  })

  test('an endless loop meets a limit', async () => {
    const error = await failureOf(async (schedule) => {
      for (;;) await schedule.pause('again')
    })
    expect(error).toMatchObject({ code: 'LIMIT', message: expect.stringContaining('again') })
  })

  test.for([
    [[], 'never paused'],
    [[3], 'never had two steps'],
  ])('a body with nothing to choose gets a warning', async ([counts, text]) => {
    await checkSchedules(pausing(counts))
    expect(warnings).toEqual([expect.stringContaining(text)])
  })

  test('a body that pauses differently on the same answers is refused', async () => {
    let runs = 0
    expect((await failureOf((schedule) => pausing([1, 1, runs++])(schedule))).code).toBe('NONDETERMINISTIC')
  })

  test('steps that are left are run, and a rejection among them fails that run', async () => {
    const listeners = process.listeners('unhandledRejection')
    const { message } = await failureOf(
      (schedule) => void schedule.pause('late').then(() => Promise.reject(new Error('lost'))),
    )
    expect(message).toContain('1. late\nNobody handled a rejection: Error: lost')
    expect(process.listeners('unhandledRejection')).toEqual(listeners)
  })

  test('a wrapped method that is not async is refused', async () => {
    expect(await failureOf((schedule) => schedule.wrap(new Store(), 'db').peek('a'))).toMatchObject({
      code: 'INVALID',
      message: expect.stringMatching(/db\.peek.*List the async methods/),
    })
  })
})

describe('real code', () => {
  const locked = (newStore) => async (schedule) => {
    const [store, mutex] = [await newStore(), new Mutex()]
    const db = schedule.wrap(store, 'db')
    await Promise.all(
      ['a', 'b'].map((task) => schedule.pause(task).then(() => mutex.runExclusive(() => deposit(db, 10)))),
    )
    expect(await store.get('balance')).toBe(20)
  }

  test('a wrapped object keeps its private fields, its getters and its other methods', async () => {
    await checkSchedules(async (schedule) => {
      const db = schedule.wrap(Object.freeze(new Store()), 'db', ['set'])
      await Promise.all([db.set('a', 1), db.set('b', 2)])
      expect([db.size, db.peek('a'), db instanceof Store]).toEqual([2, 1, true])
    })
  })

  test('a SQLite file has the schedules of a store in memory', async () => {
    const { Database } = await initSqlJs()
    const folder = mkdtempSync(join(tmpdir(), 'exhaust-ts-'))
    onTestFinished(() => rmSync(folder, { recursive: true }))
    const file = join(folder, 'bank.sqlite')
    async function query(sql, values) {
      const database = new Database(await readFile(file))
      const [result] = database.exec(sql, values)
      await writeFile(file, database.export())
      database.close()
      return result?.values[0][0]
    }
    async function onDisk() {
      await writeFile(file, '')
      await query('create table kv (key text primary key, value int)')
      return {
        get: async (key) => (await query('select value from kv where key = ?', [key])) ?? 0,
        set: (key, value) => query('replace into kv values (?, ?)', [key, value]),
      }
    }
    expect((await failureOf(twoDeposits(onDisk))).counterexample).toEqual((await failureOf(lostUpdate)).counterexample)
    expect(await checkSchedules(locked(onDisk))).toEqual(await checkSchedules(locked(() => new Store())))
  })

  test('a wrapped call may wait for a timer, for another wrapped call, or for a lock', async () => {
    const { complete } = await checkSchedules(
      async (schedule) => {
        const sleep = schedule.wrap(() => new Promise((done) => setTimeout(done, 1)), 'sleep')
        const lock = schedule.wrap(new Mutex(), 'lock', ['acquire'])
        const nested = schedule.wrap(() => sleep(), 'nested')
        await Promise.all([
          lock.acquire().then((release) => nested().then(release)),
          lock.acquire().then((release) => release()),
        ])
      },
      { timeout: 200 },
    )
    expect(complete).toBe(true)
  })

  test('fake timers do not stop it', async () => {
    vi.useFakeTimers()
    expect(await checkSchedules(pausing([2, 2]))).toMatchObject({ checked: 6 })
    expect((await failureOf(() => new Promise((done) => setTimeout(done, 1)), { timeout: 20 })).message).toContain(
      'It is stuck',
    )
  })

  test('it can be crossed with inputs', async () => {
    const crossed = x.checkAsync({ isLocked: [false, true] }, ({ isLocked }) =>
      checkSchedules(isLocked ? locked(() => new Store()) : lostUpdate),
    )
    await expect(crossed).rejects.toThrow('exactly when:\n  isLocked=false')
  })
})

describe('published packages', () => {
  const callsOnce = (memoize) => async (schedule) => {
    const values = new Map()
    const cache = schedule.wrap(
      {
        has: async (key) => values.has(key),
        get: async (key) => values.get(key),
        set: async (key, value) => values.set(key, value),
        delete: async (key) => values.delete(key),
      },
      'cache',
    )
    let calls = 0
    const memoized = memoize(
      schedule.wrap(async () => ++calls, 'fetch'),
      { cache },
    )
    await Promise.all(['a', 'b'].map((task) => schedule.pause(task).then(() => memoized('key'))))
    expect(calls).toBe(1)
  }

  test('p-memoize 6.0.1 calls twice, and 7 never does', async () => {
    expect((await failureOf(callsOnce(pMemoize6))).message).toContain('expected 2 to be 1')
    expect(await checkSchedules(callsOnce(pMemoize))).toMatchObject({ complete: true })
  })

  test('a read through cachified writes a stale value after an invalidation', async () => {
    const { counterexample } = await failureOf(async (schedule) => {
      const [cache, store] = [new Map(), new Store()]
      const db = schedule.wrap(store, 'db')
      await Promise.all([
        cachified({ key: 'k', cache, getFreshValue: () => db.get('k') }),
        db.set('k', 1).then(() => cache.delete('k')),
      ])
      expect(cache.get('k')?.value ?? 1).toBe(1)
    })
    expect(counterexample.at(-1)).toBe('db.get("k") returns 0')
  })

  test('a lock of async-mutex that is not released on an error leaves the next task stuck', async () => {
    const body = async (schedule) => {
      const [db, mutex] = [schedule.wrap(new Store(), 'db'), new Mutex()]
      const careless = () => mutex.acquire().then((release) => deposit(db, 10).then(release))
      await Promise.allSettled([careless(), careless()])
    }
    await checkSchedules(body)
    expect((await failureOf(body, { failures: 1, timeout: 20 })).message).toMatch(
      /made to fail, before it takes effect\nIt is stuck/,
    )
  })

  test('p-retry pays twice when an answer is lost', async () => {
    const { message } = await failureOf(
      async (schedule) => {
        let paid = 0
        const pay = schedule.wrap(async () => void paid++, 'pay')
        await pRetry(() => pay(), { minTimeout: 0 })
        expect(paid).toBe(1)
      },
      { failures: 1 },
    )
    expect(message).toContain('pay() is made to fail, after it has taken effect')
  })
})
