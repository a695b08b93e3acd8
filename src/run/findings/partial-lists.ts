// A rule on the fields of listed objects is true of the list, but may name a field that only goes along with the cause:
//
//   [{ a: 0, b: 0 }, { a: 1, b: 1 }]   where b=1 fails, a=1 fits as well

import { memoize } from '../../core/memo.js'
import { isList, type List } from '../../core/spaces/list.js'
import type { Space } from '../../core/spaces/space.js'
import { identityOf } from '../../core/values/equality.js'
import { isWithin } from '../../core/values/path.js'
import { isObject } from '../../core/values/plain-data.js'
import { append } from '../../core/values/value-map.js'
import { Column, isStructural } from '../../report/rules/columns.js'
import type { Description } from '../../report/rules/failure-rules.js'

/** The steps to the caller's lists that the rules look into, and that lack some combinations of their fields. */
export function partialListsIn(root: Space, description: Description): string[] {
  const named = description.paths()
  const paths = new Set<string>()
  const seen = new Set<string>()
  const visit = (space: Space, steps: string): void => {
    const isNamed = named.some((path) => path !== steps && isWithin(path, steps))
    if (!isNamed || seen.size === seen.add(`${identityOf(space)}${steps}`).size) return
    if (isList(space) && !hasAllCombinations(space)) paths.add(steps)
    for (const [step, part] of space.sources()) visit(part, steps + step)
  }
  visit(root, '')
  return [...paths]
}

/** Objects with other keys, as the members of a union have, are not expected to combine. */
const hasAllCombinations = memoize(({ values, owned }: List): boolean => {
  const root = new Column()
  const byForm = new Map<string, number[][]>()
  for (const value of values.filter((value) => isObject(value) && !owned?.has(value))) {
    const cells: { id: number; code: number; form: string }[] = []
    root.flatten(value, (column, cell) => {
      const code = column.codeOf(cell)
      cells.push({ id: column.id, code, form: isStructural(cell) ? `${column.id}:${code}` : `${column.id}` })
    })
    cells.sort((a, b) => a.id - b.id)
    append(
      byForm,
      cells.map(({ form }) => form).join(),
      cells.map(({ code }) => code),
    )
  }
  return [...byForm.values()].every(
    (rows) => rows[0].reduce((all, _, i) => all * new Set(rows.map((row) => row[i])).size, 1) <= rows.length,
  )
})
