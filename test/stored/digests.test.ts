// The digests were recorded from format version 1. A digest may change only where the result was wrong.
import { createHash } from 'node:crypto'
import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { show } from '../../src/core/values/show.js'
import { titleOf } from '../../src/report/titles.js'
import { upTo } from '../support/laws.js'
import { codecNumber, hashOf, treeNumber } from './subjects.js'

function rulesOf(space) {
  try {
    return x.check(space, (value) => hashOf(value) % 3 > 0)
  } catch ({ rules, index, failed }) {
    return { rules, index, failed }
  }
}

function tablesOf(space) {
  const table = x.truthTable(space, (value) => hashOf(value) % 2)
  return [table, table.minimize()].map((each) => [each.rows, ...['text', 'markdown', 'csv'].map(each.format)])
}

const readings = {
  order: (space) => [...space],
  tables: tablesOf,
  rules: rulesOf,
  titles: (space) => Array.from(space, titleOf),
  sample: (space) => [...x.sample(space, 5, { seed: 3 })],
  covering: (space) => [...x.covering(space)],
}

function digest(read, space) {
  let result: unknown
  try {
    result = read(space)
  } catch (error) {
    result = error.code
  }
  return createHash('sha256').update(show(result)).digest('hex').slice(0, 8)
}

test.for([
  ['trees', treeNumber, 200],
  ['codecs', codecNumber, 100],
])('seeded %s give what they gave in format version 1', async ([name, subject, count]) => {
  const lines = upTo(count).map((seed) => {
    const space = subject(seed)
    return `${seed} ${Object.entries(readings).map(([reading, read]) => `${reading}=${digest(read, space)}`)}\n`
  })
  await expect(lines.join('')).toMatchFileSnapshot(`__snapshots__/${name}.txt`)
})
