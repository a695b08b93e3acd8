// Runs before each test file. It notes which mutants each test reaches, or else skips the tests that are not in the plan.
import { appendFileSync, readFileSync } from 'node:fs'
import { beforeEach } from 'vitest'

const { MUTANTS_LOG, MUTANTS_PLAN } = process.env
const { performance } = globalThis
const now = performance.now.bind(performance)

if (MUTANTS_PLAN) {
  const ids = new Set(JSON.parse(readFileSync(MUTANTS_PLAN, 'utf8')).ids)
  beforeEach(({ task, skip }) => skip(!ids.has(task.id)))
} else {
  const fileStarted = now()
  let loadTime
  globalThis.__stryker__ ??= { mutantCoverage: { static: {}, perTest: {} } }
  const stryker = globalThis.__stryker__
  beforeEach(({ task, onTestFinished }) => {
    const started = now()
    loadTime ??= started - fileStarted
    stryker.currentTestId = task.id
    onTestFinished(() => {
      stryker.currentTestId = undefined
      const { static: outsideTests, perTest } = stryker.mutantCoverage
      const [reached, atLoad] = [perTest[task.id] ?? {}, outsideTests].map(Object.keys)
      const test = { id: task.id, file: task.file.name, time: now() - started, loadTime, reached, atLoad }
      if (task.result.state === 'pass') appendFileSync(MUTANTS_LOG, `${JSON.stringify(test)}\n`)
    })
  })
}
