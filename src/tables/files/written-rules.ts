// The rows of a file, as conditions on the columns of a source and results of its outputs.

import { ExhaustError } from '../../core/errors/errors.js'
import { brief, oneLine, quote } from '../../core/values/show.js'
import { listItems } from '../../report/rules/conditions.js'
import type { Cube } from '../../report/rules/rows.js'
import { type Behaviour, outcomesOf } from '../behaviour.js'
import { shownOf } from '../results.js'
import { type Expected, InputCells, OutputCells, withoutMark } from './cells.js'
import { faultAt, type Headings, type Line, type Sheet, sheetIn, type TableFile } from './sheet.js'
import { Ambiguity, Spellings } from './spellings.js'

export interface WrittenRule {
  readonly line: number
  readonly cube: Cube
  /** By output. */
  readonly expected: readonly Expected[]
  /** A line for each item of its cells that names no value. */
  readonly unknown: readonly string[]
}

export interface WrittenTable {
  readonly rules: readonly WrittenRule[]
  /** By output: the outcome of each value, which goes by the index of the first value that has it. */
  readonly outcomes: readonly (readonly number[])[]
}

const NAMES_SHOWN = 12

const some = (texts: readonly string[]): string =>
  `${texts.slice(0, NAMES_SHOWN).join(', ')}${texts.length > NAMES_SHOWN ? ', …' : ''}`

/** The positions of the names that a heading stands for: those just like it, or else those like it but for case and space. */
function namesLike(heading: string, names: readonly string[]): number[] {
  const loosely = (name: string): string =>
    name
      .normalize()
      .toLowerCase()
      .replace(/[\s"“”]/g, '')
  const like = (form: (name: string) => string): number[] =>
    names.flatMap((name, position) => (form(name) === form(withoutMark(heading, ',')) ? position : []))
  return [like((name) => oneLine(name)), like(loosely)].find(({ length }) => length > 0) ?? []
}

export function writtenTableOf(file: TableFile, behaviour: Behaviour, isGenerated: boolean): WrittenTable {
  const { grid, results } = behaviour
  const outputs = behaviour.outputs.all.map(({ name }) => name)
  const inputs = grid.allColumns.map(({ name }) => name)
  const kindOf: Headings['kindOf'] = (heading) =>
    namesLike(heading, outputs).length > 0 ? 'output' : namesLike(heading, inputs).length > 0 ? 'input' : undefined
  const sheet = sheetIn(file, { outputs, kindOf })
  const { delimiter } = sheet
  if (sheet.rows.length === 0)
    throw new ExhaustError('EMPTY', `The table in ${file.name} has no rows. Give it a row for each rule.`)

  const positions = positionsIn(
    sheet,
    file.name,
    inputs,
    outputs,
    grid.columns.map(({ name }) => name),
  )
  const outcomes = results.map((cells) => outcomesOf([cells]))
  const ofInputs = [...positions.inputs].map(([id, at]) => ({
    at,
    cells: new InputCells(grid, grid.allColumns[id], delimiter),
  }))
  const ofOutputs = outcomes.map((outcomeOf, output) => {
    const values = new Map(Array.from(new Set(outcomeOf), (outcome) => [outcome, shownOf(results[output][outcome])]))
    return {
      at: positions.outputs[output],
      cells: new OutputCells(new Spellings(values, delimiter), delimiter, isGenerated),
    }
  })

  const ruleOf = ({ number: line, cells: texts }: Line): WrittenRule => {
    function reading<T>(at: number, read: (cell: string) => T): T {
      try {
        return read(texts[at] ?? '')
      } catch (error) {
        if (!(error instanceof Ambiguity)) throw error
        throw faultAt(
          file.name,
          line,
          `the cell ${brief(texts[at] ?? '')} under ${quote(sheet.header.cells[at])} ${error.problem}.`,
        )
      }
    }
    const cube: Cube = grid.allColumns.map(() => undefined)
    const unknown = ofInputs.flatMap(({ at, cells }) => {
      const condition = reading(at, (cell) => cells.conditionOf(cell))
      cube[cells.column.id] = condition.codes
      return condition.unknown.map((item) => unknownText(item, cells))
    })
    return {
      line,
      cube,
      unknown,
      expected: ofOutputs.map(({ at, cells }) => reading(at, (cell) => cells.expectedIn(cell))),
    }
  }
  return { rules: sheet.rows.map(ruleOf), outcomes }
}

function unknownText(item: string, { column, spellings }: InputCells): string {
  const values = listItems([...spellings.values.values()], [], brief)
  const advice = item.includes('\ufffd') ? ' Save the file as UTF-8.' : ''
  return `${column.name} is never ${oneLine(item)}. Its values are ${some(values)}.${advice}`
}

/** Where each input, by its id, and each output stands in a row. `shown` are the inputs that are worth a column. */
function positionsIn(
  { header, rows }: Sheet,
  file: string,
  inputs: readonly string[],
  outputs: readonly string[],
  shown: readonly string[],
): { inputs: Map<number, number>; outputs: number[] } {
  const fault = (problem: string): Error => faultAt(file, header.number, problem)
  // The outputs stand last, and one may be called as an input is.
  const names = [...outputs, ...inputs]
  const positions = new Map<number, number>()
  for (const [at, heading] of [...header.cells.entries()].reverse()) {
    const like = namesLike(heading, names)
    const free = like.filter((name) => !positions.has(name))
    if (new Set(like.map((name) => names[name])).size > 1)
      throw fault(
        `the column ${quote(heading)} may be ${like.map((name) => names[name]).join(' or ')}. Write one of those.`,
      )
    if (free.length > 0) positions.set(free[0], at)
    else if (like.length > 0) throw fault(`there are two columns ${quote(heading)}. Keep one.`)
    else if (!/^\s*(#|$)/.test(heading))
      throw fault(
        `the column ${quote(heading)} is no input or output. Those are ${some([...outputs, ...shown])}. Start its heading with # if it holds notes.`,
      )
  }
  const lacking = outputs.find((_, output) => !positions.has(output))
  if (lacking !== undefined) throw fault(`the output ${quote(lacking)} has no column. Add one.`)
  for (const { number, cells } of rows) {
    const stray = cells.find((cell, at) => cell.trim() !== '' && !header.cells[at]?.trim())
    if (stray !== undefined)
      throw faultAt(
        file,
        number,
        `the cell ${brief(stray)} is under no heading. If a cell holds a list, put it in quotes.`,
      )
  }
  const ofInputs = [...positions].filter(([name]) => name >= outputs.length)
  return {
    inputs: new Map(ofInputs.map(([name, at]) => [name - outputs.length, at])),
    outputs: outputs.map((_, output) => positions.get(output) ?? 0),
  }
}
