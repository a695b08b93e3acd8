import * as x from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { expect } from 'vitest'
import * as z from 'zod'
import { scratchFolders } from './vitest-run.js'

const SEEDS = [0, 1, 2]
const scratch = scratchFolders()
export const constantsOf = (code, file = 'a.js') => constantsIn(`${scratch({ [file]: code })}/${file}`)
export const Line = z.object({ line: z.string() })

/** `body` is that of a function of the row's fields. It must return true for some row, given its own constants. */
export function expectReached(schema, body, rows) {
  const fields = Object.keys(schema.shape).join(', ')
  const constants = constantsOf(`function holds({ ${fields} }) { ${body} }`)
  const holds = new Function(`{ ${fields} }`, `try { ${body} } catch { return false }`)
  expect(SEEDS.filter((seed) => !x.explore(schema, { seed, constants, rows }).toArray().some(holds))).toEqual([])
}
