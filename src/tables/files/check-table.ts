import { mkdir, readFile, stat, writeFile } from 'node:fs/promises'
import { dirname, relative, resolve } from 'node:path'
import { pathOfFile } from '../../code/file-path.js'
import { requireFlag, requireLimit, requireOptions } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { counted, limits, overLimit } from '../../core/errors/limits.js'
import type { LimitOption, Source } from '../../core/exhaust.js'
import { showThrown } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { runAsync } from '../../run/job.js'
import { type Behaviour, behaviourOf } from '../behaviour.js'
import type { Waiting } from '../outputs.js'
import { OutputColumns, type Outputs, waitingAnyTime } from '../outputs.js'
import { compare } from './comparison.js'
import { generatedText, isGenerated } from './generated.js'
import { TableReport } from './report.js'
import type { TableFile } from './sheet.js'
import { writtenTableOf } from './written-rules.js'

/**
 * How to read a table, and whether it may be written.
 * @example
 * const options: CheckTableOptions = { firstMatch: true, update: process.argv.includes('-u') }
 */
export interface CheckTableOptions extends LimitOption {
  /** The first row that matches decides. Without it, rows that overlap must agree. */
  readonly firstMatch?: boolean
  /** Write the file if it is absent or disagrees. One that a person wrote is never written to. */
  readonly update?: boolean
}

const MOST_BYTES = 5_000_000

/**
 * Runs the outputs on every value, and compares them with the table in a Markdown or CSV file.
 * @example
 * await checkTable(flags('a', 'b'), { both: ({ a, b }) => a && b }, 'both.md', { update: true }) // { checked: 4 }
 */
export async function checkTable<const S extends Source>(
  source: S,
  outputs: Outputs<S>,
  file: string | URL,
  options: CheckTableOptions = {},
): Promise<{ checked: number }> {
  requireOptions('checkTable', options, ['limit', 'firstMatch', 'update'])
  const writes = requireFlag('The update option of checkTable', options.update) ? 'if it differs' : 'never'
  return checkingTable(
    { call: 'checkTable', folder: '.', writes, howToUpdate: 'pass { update: true }' },
    source,
    outputs,
    file,
    options,
  )
}

/** What differs between `checkTable` and `testTable`. */
export interface TableCall {
  readonly call: string
  /** Where a relative path starts. */
  readonly folder: string
  readonly writes: 'never' | 'if absent' | 'if it differs'
  readonly howToUpdate: string
  readonly signal?: AbortSignal
  readonly inTime?: Waiting
}

export async function checkingTable(
  { call, folder, writes, howToUpdate, signal, inTime }: TableCall,
  source: Source,
  outputs: Outputs<never>,
  file: string | URL,
  options: CheckTableOptions,
): Promise<{ checked: number }> {
  const firstMatch = requireFlag(`The firstMatch option of ${call}`, options.firstMatch)
  const limit = requireLimit(call, options.limit, limits.tableRows)
  const path = resolve(folder, pathOfFile(`The file of ${call}`, file))
  const [name, isCsv] = [relative(folder, path), /\.[ct]sv$/i.test(path)]
  const bytes = await bytesAt(path, name)
  if (!bytes && (writes === 'never' || isCsv)) {
    const advice = isCsv
      ? 'Only Markdown is written, so save it there, or name a file that ends in .md.'
      : `To write it, ${howToUpdate}.`
    throw new ExhaustError('INVALID', `${call} found no table at ${path}. ${advice}`)
  }

  const space = spaceOfSource(source)
  const behaviour = await runAsync(
    behaviourOf(space, new OutputColumns(call, space, outputs, inTime ?? waitingAnyTime), limit, 'by members'),
    signal,
  )
  const isOurs = !bytes || (!isCsv && isGenerated(bytes))
  const advice = isOurs ? [`If the code is right, ${howToUpdate}.`] : []
  try {
    if (bytes) requireAgreement({ name, bytes, isCsv }, behaviour, isOurs, firstMatch, advice)
    if (bytes) return { checked: behaviour.count }
  } catch (error) {
    if (!isOurs || writes !== 'if it differs') throw error
  }
  const text = Buffer.from(generatedText(behaviour))
  requireSmall(`The table for ${name}`, text.length)
  // What could not be read back, as when two values print alike, must not be left to fail later.
  requireAgreement({ name, bytes: text, isCsv }, behaviour, true, false, [PRINT_ALIKE])
  await mkdir(dirname(path), { recursive: true })
  await writeFile(path, text)
  return { checked: behaviour.count }
}

const PRINT_ALIKE =
  'The file was not written, as some inputs print alike and differ in their outputs. Name them with named({ … }).'

function requireAgreement(
  file: TableFile,
  behaviour: Behaviour,
  isOurs: boolean,
  firstMatch: boolean,
  advice: readonly string[],
): void {
  const written = writtenTableOf(file, behaviour, isOurs)
  // The rows that are generated may overlap, but never disagree.
  const byFirst = firstMatch && !isOurs
  const error = new TableReport(
    file.name,
    behaviour,
    written.rules,
    compare(behaviour, written, byFirst),
    byFirst,
  ).error(advice)
  if (error) throw error
}

async function bytesAt(path: string, name: string): Promise<Buffer | undefined> {
  try {
    requireSmall(name, (await stat(path)).size)
    return await readFile(path)
  } catch (error) {
    if (Object(error).code === 'ENOENT') return undefined
    throw error instanceof ExhaustError
      ? error
      : new ExhaustError('INVALID', `${name} could not be read: ${showThrown(error)}`)
  }
}

function requireSmall(what: string, bytes: number): void {
  if (bytes > MOST_BYTES)
    throw overLimit(`${what} has ${counted(bytes, 'byte')}`, MOST_BYTES, 'Minimize the table, or narrow the source.')
}
