import { badArgument } from '../../core/errors/arguments.js'
import type { Source } from '../../core/exhaust.js'
import { brief } from '../../core/values/show.js'
import type { CheckTableOptions, TableCall } from '../../tables/files/check-table.js'
import type { Outputs } from '../../tables/outputs.js'
import { CheckError } from '../check-error.js'
import type { Input } from '../job.js'
import { callerOf } from '../stack.js'
import { after, timeoutOfSuite, usualTimeout } from './internals.js'
import { type CaseOptions, currentShard, register, requireTestOptions } from './options.js'
import { snapshotUpdateMode } from './snapshots.js'
import { forVitest } from './test-all.js'

/**
 * vitest's own test options, and how to read the table.
 * @example
 * const options: TestTableOptions = { firstMatch: true, timeout: 60_000 }
 */
export interface TestTableOptions extends CaseOptions, Omit<CheckTableOptions, 'update'> {}

const WRITES: Readonly<Record<string, TableCall['writes']>> = { new: 'if absent', all: 'if it differs' }

/**
 * One test that the outputs do what the table in a file says. The path starts at the test file's folder.
 * The file is written when vitest would write a snapshot, unless a person wrote it.
 * @example
 * testTable(flags('a', 'b'), 'either.md')('either will do', { either: ({ a, b }) => a || b })
 */
export function testTable<const S extends Source>(
  source: S,
  file: string | URL,
  options: TestTableOptions = {},
): (name: string, outputs: Outputs<S>) => void {
  requireTestOptions('testTable', options)
  if ('update' in options) throw badArgument('The options of testTable', 'without update', options, 'Run vitest -u.')
  const { firstMatch, limit, ...shared } = options
  const skip = shared.skip || ((currentShard()?.[0] ?? 1n) === 1n ? undefined : 'the first shard checks the table')

  return function declare(name, outputs) {
    const site = callerOf(declare)
    const ofSuite = timeoutOfSuite()
    register(name, { ...shared, timeout: shared.timeout ?? 0, skip }, undefined, async (context) => {
      // Only this test needs the file system, which a browser does not have.
      const { checkingTable } = await import('../../tables/files/check-table.js')
      const patience = shared.timeout === undefined ? (ofSuite ?? usualTimeout(context)) : 0
      const call: TableCall = {
        call: 'testTable',
        folder: `${context.task.file.filepath}/..`,
        writes: WRITES[snapshotUpdateMode()] ?? 'never',
        howToUpdate: 'run vitest -u',
        signal: context.signal,
        inTime: patience > 0 ? (pending, input) => within(patience, pending, input) : undefined,
      }
      try {
        await checkingTable(call, source, outputs, file, { firstMatch, limit })
      } catch (error) {
        throw error instanceof CheckError ? forVitest(error, site) : error
      }
    })
  }
}

/** As in `testAll`, each value has the time of a plain test. */
function within(milliseconds: number, pending: Promise<unknown>, input: Input): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const cancel = after(milliseconds, () =>
      reject(new Error(`The case ${brief(input.value('labels'))} timed out in ${milliseconds}ms.`)),
    )
    pending.then(resolve, reject).finally(cancel)
  })
}
