// How to meet a failure again. An index will do, unless the list was made from the constants of the code under test or
// by `explore`: the rows then move when the code does, and a replay of the index would pass on another value.

import { fullSpaceOf } from '../../core/choices/full-space.js'
import { unlessThrown } from '../../core/errors/errors.js'
import type { Caveat } from '../../core/spaces/provenance.js'
import type { Space } from '../../core/spaces/space.js'
import { asCode } from '../../core/values/as-code.js'
import { pathName } from '../../core/values/path.js'
import { countIfQuick, type Diagnosis, type Evidence } from './diagnosis.js'
import { Drafts, hasDrafts, type Included } from './drafts.js'
import { valueToShow } from './explain.js'

const isMoving = (caveat: Caveat): boolean =>
  caveat.kind === 'explored' || (caveat.kind === 'edges' && caveat.foundBy.includes('constants'))

function hasMovingRows(root: Space): boolean {
  const spaces = new Set([root])
  for (const space of spaces) {
    for (const [, part] of space.sources()) spaces.add(part)
    for (const lender of space.borrowed?.lenders ?? []) spaces.add(lender)
  }
  return [...spaces].some(({ caveats }) => caveats.some(isMoving))
}

/** What follows the first failing value on its line. */
export function replayByIndex({ index }: Evidence, space: Space): string {
  // A replay needs the count, which a lazy run under a huge filter did without.
  if (index === undefined || hasMovingRows(space) || countIfQuick(space) === undefined) return ''
  return `    replay with { only: ${index}${index > Number.MAX_SAFE_INTEGER ? 'n' : ''} }`
}

export function replayByValue({ evidence, included }: Diagnosis, space: Space): string[] {
  if (!hasMovingRows(space)) return []
  const rows = included ?? rowsAsRun(space, evidence)
  if (rows.length > 0) return rows.map((row) => includeLine(row, rows.length > 1))
  const code = asCode(valueToShow(evidence.first))
  return [
    `Its index may move when your code does. To replay it, ${code ? `check the source [${code}]` : 'check an array of that value'}.`,
  ]
}

function includeLine({ steps, value }: Included, isOneOfSeveral: boolean): string {
  const [list, code] = [isOneOfSeveral ? `the list at ${pathName(steps)}` : 'the list', asCode(value)]
  return code
    ? `To keep it in ${list}, add the option { include: [${code}] }`
    : `To keep it in ${list}, make that value in your test, and give it in the option include.`
}

/** Without reruns, a row of `explore` is kept as it was run. */
function rowsAsRun(space: Space, evidence: Evidence): readonly Included[] {
  const full = fullSpaceOf(space)
  return (hasDrafts(full) && unlessThrown(() => new Drafts(full, evidence.first.locate()).included)) || []
}
