// From a file to the cells of its table, as text, each row with its line.

import { CsvError, type Options, parse } from 'csv-parse/sync'
import MarkdownIt from 'markdown-it'
import { ExhaustError, unlessThrown } from '../../core/errors/errors.js'
import { counted, overLimit } from '../../core/errors/limits.js'
import { quote } from '../../core/values/show.js'

export interface Line {
  readonly number: number
  readonly cells: readonly string[]
}

export interface Sheet {
  readonly header: Line
  readonly rows: readonly Line[]
  /** Undefined for Markdown. */
  readonly delimiter?: string
}

export interface TableFile {
  /** As messages call it. */
  readonly name: string
  readonly bytes: Buffer
  readonly isCsv: boolean
}

/** Says which headings there could be. */
export interface Headings {
  readonly outputs: readonly string[]
  kindOf(heading: string): 'input' | 'output' | undefined
}

const MOST_ROWS = 50_000

/** A title may stand above the header, but not a page of them. */
const LINES_BEFORE_HEADER = 50

export const faultAt = (name: string, line: number, problem: string): ExhaustError =>
  new ExhaustError('INVALID', `${name}, line ${line}: ${problem}`)

export function sheetIn(file: TableFile, headings: Headings): Sheet {
  const sheet = (file.isCsv ? csvSheet : markdownSheet)(file, headings)
  if (!sheet) {
    const wanted = headings.outputs.map(quote).join(' or ')
    throw new ExhaustError(
      'INVALID',
      `${file.name} has no table with a column ${wanted}. Give each output a column of its name.`,
    )
  }
  const isBlank = ({ cells: [first = '', ...rest] }: Line): boolean =>
    /^\s*(#\s.*)?$/s.test(first) && rest.every((cell) => cell.trim() === '')
  const isHeader = ({ cells }: Line): boolean => cells.join('\n') === sheet.header.cells.join('\n')
  const rows = sheet.rows.filter((row) => !isBlank(row) && !isHeader(row))
  if (rows.length > MOST_ROWS)
    throw overLimit(`${file.name} has ${counted(rows.length, 'row')}`, MOST_ROWS, 'Minimize the table.')
  return { ...sheet, rows }
}

/** How many of its cells are known headings, if one is that of an output. */
function scoreOf({ cells }: Line, headings: Headings): number {
  const kinds = cells.flatMap((cell) => headings.kindOf(cell) ?? [])
  return kinds.includes('output') ? kinds.length : 0
}

function csvSheet(file: TableFile, headings: Headings): Sheet | undefined {
  const readings = [',', ';', '\t'].flatMap((delimiter) => {
    const start = linesOfCsv(file, delimiter, { to: LINES_BEFORE_HEADER, relax_quotes: true })
    return start.map((header) => ({ delimiter, header, score: scoreOf(header, headings) }))
  })
  const [best] = readings.filter(({ score }) => score > 0).sort((a, b) => b.score - a.score)
  if (!best) return undefined
  const { delimiter, header } = best
  // Space may be part of a text, so it is trimmed only where a quote follows it.
  const lines = unlessThrown(() => linesOfCsv(file, delimiter, {})) ?? linesOfCsv(file, delimiter, { trim: true })
  const [own = header, ...rows] = lines.filter(({ number }) => number >= header.number)
  return { header: own, rows, delimiter }
}

function linesOfCsv({ name, bytes }: TableFile, delimiter: string, more: Options): Line[] {
  const lines: Line[] = []
  let end = 0
  const on_record = (cells: string[], { lines: last }: { lines: number }): undefined => {
    lines.push({ number: end + 1, cells })
    end = last
  }
  try {
    parse(bytes, {
      bom: true,
      delimiter,
      relax_column_count: true,
      on_record,
      ...more,
      record_delimiter: ['\r\n', '\n', '\r'],
    })
  } catch (error) {
    if (!(error instanceof CsvError)) throw error
    if (!more.to)
      throw faultAt(name, end + 1, 'a quote is out of place. Put the whole cell in quotes, and double those inside it.')
  }
  return lines
}

const markdown = new MarkdownIt({ html: true })

function markdownSheet({ name, bytes }: TableFile, headings: Headings): Sheet | undefined {
  const tables: { number: number; cells: string[] }[][] = []
  let isInTable = false
  for (const { type, map, children, content } of markdown.parse(new TextDecoder().decode(bytes), {})) {
    const line = (map?.[0] ?? 0) + 1
    if (type === 'table_open') tables.push([])
    if (type === 'table_open' || type === 'table_close') isInTable = type === 'table_open'
    if (type === 'tr_open') tables.at(-1)?.push({ number: line, cells: [] })
    if (type !== 'inline') continue
    const text = children?.map((part) =>
      part.content.startsWith('<!--') && part.type === 'html_inline' ? '' : part.content,
    )
    if (isInTable)
      tables
        .at(-1)
        ?.at(-1)
        ?.cells.push(text?.join('') ?? '')
    else if (/^\|.*\|.*\|/.test(content))
      throw faultAt(name, line, 'this row is in no table. A table has | --- | under each heading, and no empty line.')
  }
  const [table, other] = tables.filter(([header]) => scoreOf(header, headings) > 0)
  if (other)
    throw faultAt(
      name,
      other[0].number,
      `this is a second table for the same outputs. Join it to that on line ${table[0].number}.`,
    )
  return table && { header: table[0], rows: table.slice(1) }
}
