import { check, truthTable } from 'exhaust-ts'
import { expect, test } from 'vitest'
import { mayShareOutside, Workspace } from './settings.js'

test('in every combination of 62 settings, a guest never shares outside', () => {
  const { checked, covered } = check(
    Workspace,
    (workspace) => workspace.role !== 'guest' || !mayShareOutside(workspace),
    { lazy: true },
  )
  expect(covered).toBe(3n * 3n * 2n ** 60n)
  expect(checked).toBeLessThan(20)
})

test('the whole policy, as a decision table', async () => {
  const table = truthTable(Workspace, { mayShareOutside }, { lazy: true })
  await expect(`${table.format('markdown')}\n`).toMatchFileSnapshot('settings.md')
})
