// Before each test, vitest undoes the mocks that its configuration names. `testAll` does so between its cases. That also
// undoes what `beforeEach` has set up, so the hooks of the test then run again, unless only calls were cleared.

import * as vitest from 'vitest'
import { isConfigured, known, type MockOption } from './internals.js'

const { vi } = vitest

/** In the order in which vitest applies them. */
const UNDO: readonly (readonly [MockOption, () => unknown])[] = [
  ['restoreMocks', () => vi.restoreAllMocks()],
  ['mockReset', () => vi.resetAllMocks()],
  ['clearMocks', () => vi.clearAllMocks()],
  ['unstubEnvs', () => vi.unstubAllEnvs()],
  ['unstubGlobals', () => vi.unstubAllGlobals()],
]

type EachHook = (context: vitest.TestContext, suite: object) => unknown
type HooksOf = (suite: object) => Record<'beforeEach' | 'afterEach', readonly EachHook[]>

/** Where vitest keeps them before 4.1. The name is no literal, so that no bundler looks for it in a later version. */
const SUITE_MODULE = 'vitest/suite'

async function hookReader(): Promise<HooksOf> {
  const hooksOf: HooksOf | undefined = Object(Reflect.get(vitest, 'TestRunner')).getSuiteHooks
  return (
    hooksOf ??
    known<{ getHooks: HooksOf }>('its hooks', await import(/* @vite-ignore */ SUITE_MODULE), 'getHooks').getHooks
  )
}

export interface Mocks {
  /** Gives the next case the mocks that the first had. */
  renew(): Promise<void> | undefined
  close(): Promise<void>
}

/** Fixtures cannot be set up again, so beside them only calls are cleared. */
export async function mocksOf(context: vitest.TestContext, hasFixtures: boolean): Promise<Mocks | undefined> {
  const configured = UNDO.filter(([option]) => isConfigured(option))
  if (configured.length === 0) return undefined
  const undo = (): undefined => {
    if (!hasFixtures) for (const [, apply] of configured) apply()
    else if (isConfigured('clearMocks') || isConfigured('mockReset')) vi.clearAllMocks()
  }
  const undoesSetUp = !hasFixtures && configured.some(([option]) => option !== 'clearMocks')
  const { before, after } = undoesSetUp ? hooksAround(context, await hookReader()) : { before: [], after: [] }

  const cleanUps: CallableFunction[] = []
  const close = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp()
  }
  const renewWithHooks = async (): Promise<void> => {
    for (const hook of after) await hook()
    await close()
    undo()
    for (const hook of before) {
      const cleanUp = await hook()
      if (typeof cleanUp === 'function') cleanUps.push(cleanUp)
    }
  }
  return { renew: before.length > 0 ? renewWithHooks : undo, close }
}

/** Each in the order to run them. */
function hooksAround(context: vitest.TestContext, hooksOf: HooksOf): Record<'before' | 'after', (() => unknown)[]> {
  const suites: object[] = []
  for (let { suite } = context.task; suite; suite = suite.suite) suites.unshift(suite)
  const all = (which: 'beforeEach' | 'afterEach'): (() => unknown)[] =>
    [...new Set([context.task.file, ...suites])].flatMap((suite) =>
      hooksOf(suite)[which].map((hook) => () => hook(context, suite)),
    )
  return { before: all('beforeEach'), after: all('afterEach').reverse() }
}
