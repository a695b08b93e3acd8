import { join } from 'node:path'
import { checkParallel } from 'exhaust-ts/parallel'
import { expect, test } from 'vitest'
import { scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const moduleOf = (count, body, before = '') =>
  join(
    scratch({
      'subject.js': `import { range } from 'exhaust-ts'
        ${before}
        export const source = range(0, ${count - 1})
        export const property = (n) => { ${body} }`,
    }),
    'subject.js',
  )

test.for([
  [20, 'new Promise((_, reject) => setTimeout(reject, 200, new Error("late")))'],
  [2000, 'new Promise((_, reject) => setTimeout(reject, 200, new Error("late")))'],
  [20, 'setTimeout(() => { throw new Error("late") }, 200)'],
])('among %i values, work that fails after its case is over is not passed: %s', async ([count, work]) => {
  const error = await checkParallel(moduleOf(count, `if (n === 10) ${work}`), { workers: 2 }).catch((thrown) => thrown)
  expect(error).toMatchObject({ name: 'InterruptedError', cause: { message: 'late' } })
  expect(error.from).toBeLessThanOrEqual(10n)
})

test('work that ends well, and what the module itself keeps open, do not fail a check', async () => {
  const url = moduleOf(20, 'setTimeout(() => {}, 50)', 'setInterval(() => {}, 1000)')
  expect(await checkParallel(url, { workers: 2 })).toEqual({ checked: 20 })
})

test('a run from past the last value is refused', async () => {
  await expect(checkParallel(moduleOf(20, ''), { from: 20, workers: 1 })).rejects.toMatchObject({
    code: 'OUT_OF_RANGE',
  })
})

test('mustSee counts, and judges a whole run', async () => {
  const [url, mustSee] = [moduleOf(20, ''), { small: (n) => n < 5 }]
  expect(await checkParallel(url, { mustSee, workers: 1 })).toEqual({ checked: 20, seen: { small: 5 } })
  expect(await checkParallel(url, { mustSee, workers: 1, from: 5 })).toEqual({ checked: 15, seen: { small: 0 } })
  await expect(checkParallel(url, { mustSee: { large: (n) => n > 99 }, workers: 1 })).rejects.toMatchObject({
    code: 'EMPTY',
  })
})
