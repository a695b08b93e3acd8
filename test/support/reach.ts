import * as x from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { expect } from 'vitest'
import * as z from 'zod'
import { scratchFolders } from './vitest-run.js'

const scratch = scratchFolders()
export const constantsOf = (code, file = 'a.js') => constantsIn(`${scratch({ [file]: code })}/${file}`)
export const Line = z.object({ line: z.string() })

const SEEDS = { tried: 5, needed: 3 }

/** One lucky seed does not pass this, and one unlucky seed does not fail it. */
export function expectSomeRow(source, options, holds, what = String(holds)) {
  const missed = []
  for (let seed = 0; seed < SEEDS.tried && seed - missed.length < SEEDS.needed; seed++)
    if (
      !x
        .explore(source, { ...options, seed })
        .toArray()
        .some(holds)
    )
      missed.push(seed)
  expect(SEEDS.tried - missed.length, `With the seeds ${missed}, no row has: ${what}`).toBeGreaterThanOrEqual(
    SEEDS.needed,
  )
}

/** `body` is that of a function of the row's fields. It must return true for some row, given its own constants. */
export function expectReached(schema, body, rows) {
  const fields = Object.keys(schema.shape).join(', ')
  const constants = constantsOf(`function holds({ ${fields} }) { ${body} }`)
  const holds = new Function(`{ ${fields} }`, `try { ${body} } catch { return false }`)
  expectSomeRow(schema, { constants, rows }, holds, body)
}
