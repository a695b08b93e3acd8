import stringWidth from 'string-width'
import { once } from '../core/memo.js'
import { absent, isLabel, Label } from '../core/values/markers.js'
import { hasIdentity } from '../core/values/plain-data.js'
import { show } from '../core/values/show.js'

/** The cell of an input that does not matter. */
export const ANY = new Label('*')

export type Cells = readonly (readonly unknown[])[]

const textOf = (cell: unknown): string => (cell === absent ? '' : show(cell))

const segmenter = once(() => new Intl.Segmenter('en'))

/** Columns on a terminal. Emoji are told by the runtime's own Unicode tables, which are newer than the library's. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length
  let width = 0
  for (const { segment } of segmenter().segment(text)) {
    if (/\p{Emoji_Presentation}|\p{Emoji}\ufe0f|\p{Emoji_Modifier}/u.test(segment)) width += 2
    else width += stringWidth(segment.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '').normalize())
  }
  return width
}

/** Pads each column to its widest text, and gives the widths. */
function align(lines: string[][], least = 0): number[] {
  const widths = lines[0].map((_, c) => lines.reduce((widest, line) => Math.max(widest, widthOf(line[c])), least))
  for (const line of lines)
    for (const [c, text] of line.entries()) line[c] = text + ' '.repeat(widths[c] - widthOf(text))
  return widths
}

function text(cells: Cells): string {
  const lines = cells.map((row) => row.map(textOf))
  const rule = align(lines).map((width) => '-'.repeat(width))
  const [header, ...body] = lines.map((line) => line.join(' | ').trimEnd())
  return [header, rule.join('-+-'), ...body].join('\n')
}

/** Markup, entities, maths, and what GitHub would make a link of. An underscore inside a word is none of those. */
const MARKUP = /[\\`*[<>|~&$@]|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])|:(?=\/\/)|(?<=www)\./giu

/** GitHub finds e-mail addresses after it has read the escapes. A comment in the middle is what stops it. */
const INSIDE_ADDRESS = /(?<=[\w.+:-])(?=\\@[\w.\\-]*\.[\w./\\-]*[a-z])/gi

export const escaped = (cell: unknown): string =>
  textOf(cell).replace(MARKUP, '\\$&').replace(INSIDE_ADDRESS, '<!---->')

function markdown(cells: Cells): string {
  const lines = cells.map((row) => row.map((cell) => (cell === ANY ? '*' : escaped(cell))))
  const rule = align(lines, 3).map((width) => '-'.repeat(width))
  return [lines[0], rule, ...lines.slice(1)].map((line) => `| ${line.join(' | ')} |`).join('\n')
}

/** A string that, written bare, would be taken for another value or for an empty cell. */
const AMBIGUOUS = /^(|\*|true|false|null|undefined|none|NaN|-?Infinity|-?\d+n|[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?|".*)$/s

/** What a spreadsheet would run as a formula, behind any apostrophes. */
const FORMULA = /^'*[=+\-@\t\r]/

const labelOrText = (cell: unknown): string => (isLabel(cell) ? cell.text : textOf(cell))

/** `taken` has the texts of the column's other values, such as `[]`, which a string must not be taken for. */
function csvField(cell: unknown, taken: ReadonlySet<string>): string {
  const isBareString = typeof cell === 'string' && !AMBIGUOUS.test(cell) && !taken.has(cell)
  const bare = isBareString ? cell : labelOrText(cell)
  // The apostrophe tells a spreadsheet that the cell is text.
  const safe = FORMULA.test(bare) && !Number.isFinite(cell) ? `'${bare}` : bare
  return /[",\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe
}

function csv(cells: Cells): string {
  const body = cells.slice(1)
  const taken = cells[0].map((_, c) => new Set(body.flatMap((row) => (hasIdentity(row[c]) ? labelOrText(row[c]) : []))))
  return cells.map((row) => `${row.map((cell, c) => csvField(cell, taken[c])).join(',')}\r\n`).join('')
}

/** Each takes the header, then the rows. Users store these texts, so they never change. */
export const formats = { text, markdown, csv }
