// A region is a part of a space seen as rows of cells. It can visit just the rows within a cube,
// which is what lets rules be found with no more memory than a bit for each value. For `{ a: boolean, b: null | 1 | 2 }`:
//
//   crossed ┬ listed a: false, true       the cube { b: [1] } visits the rows 1 and 4, and looks at no other
//           └ stacked ┬ listed b: null
//                     └ listed b: 1, 2

import { lastWhere } from '../../core/numbers/arithmetic.js'
import type { ScannedSelection } from '../../core/numbers/selection.js'
import { ABSENT_CODE } from './columns.js'
import type { Cube, Visitor } from './rows.js'

/** The code in each column, by id. */
export type Codes = number[]

export interface Region {
  readonly count: number
  /** The ids of its columns, each with whether every row has a cell there. */
  readonly columns: ReadonlyMap<number, boolean>
  /** Calls `each` for the rows within `cube`, with their codes in `row`, and says whether it stopped. */
  visit(cube: Cube, row: Codes, each: Visitor): boolean
  decode(index: number, row: Codes): void
}

const stop: Visitor = () => true

/** Each row of `high` with each of `low`. */
export function crossed(high: Region, low: Region): Region {
  const nested: Region['visit'] = (cube, row, each) =>
    high.visit(cube, row, (i) => low.visit(cube, row, (j) => each(i * low.count + j)))
  // A part with one row is settled before the rest. Nesting thousands of those would overflow the stack.
  const [single, rest] = high.count === 1 ? [high, low] : [low, high]
  const inTurn: Region['visit'] = (cube, row, each) => single.visit(cube, row, stop) && rest.visit(cube, row, each)
  return {
    count: high.count * low.count,
    columns: new Map([...high.columns, ...low.columns]),
    visit: single.count === 1 ? inTurn : nested,
    decode(index, row) {
      high.decode(Math.floor(index / low.count), row)
      low.decode(index % low.count, row)
    },
  }
}

/** The rows of each member in turn. A column that a member lacks is absent in its rows. */
export function stacked(members: readonly Region[]): Region {
  if (members.length === 1) return members[0]
  const offsets = [0]
  const filledBy = new Map<number, number>()
  for (const member of members) {
    offsets.push(offsets[offsets.length - 1] + member.count)
    for (const [id, always] of member.columns) filledBy.set(id, (filledBy.get(id) ?? 0) + Number(always))
  }
  const ids = [...filledBy.keys()]
  return {
    count: offsets[members.length],
    columns: new Map(ids.map((id) => [id, filledBy.get(id) === members.length])),
    visit(cube, row, each) {
      const required = ids.filter((id) => cube[id]?.has(ABSENT_CODE) === false)
      for (const id of ids) row[id] = ABSENT_CODE
      return members.some((member, i) => {
        if (!required.every((id) => member.columns.has(id))) return false
        const stopped = member.visit(cube, row, (index) => each(offsets[i] + index))
        for (const id of member.columns.keys()) row[id] = ABSENT_CODE
        return stopped
      })
    },
    decode(index, row) {
      const i = lastWhere(members.length, (member) => offsets[member] <= index)
      members[i].decode(index - offsets[i], row)
    },
  }
}

/** A filter that keeps fewer than one value in so many has its rows written out, as a visit would pass over all the rest. */
const SPARSE = 16

/** The rows that a filter kept. `onSkip` hears of each other row that a visit passes over. */
export function selected(inner: Region, selection: ScannedSelection, onSkip: () => false): Region {
  const count = Number(selection.count)
  if (count * SPARSE < inner.count && count * inner.columns.size < inner.count * SPARSE) {
    const codes = new Map([...inner.columns.keys()].map((id) => [id, new Uint32Array(count)]))
    for (const [position, index] of [...selection.kept].entries()) {
      const row: Codes = []
      inner.decode(index, row)
      for (const [id, list] of codes) list[position] = row[id] ?? ABSENT_CODE
    }
    return listed(count, codes)
  }
  return {
    count,
    columns: inner.columns,
    visit: (cube, row, each) =>
      inner.visit(cube, row, (index) => (selection.kept.has(index) ? each(selection.keptBefore(index)) : onSkip())),
    decode: (index, row) => inner.decode(Number(selection.select(BigInt(index))), row),
  }
}

/** `listed` for a few rows of one column, such as a boolean. Most visits end in these. */
function few(id: number, codes: Uint32Array): Region['visit'] {
  return (cube, row, each) => {
    const allowed = cube[id]
    for (let index = 0; index < codes.length; index++) {
      if (allowed && !allowed.has(codes[index])) continue
      row[id] = codes[index]
      if (each(index)) return true
    }
    return false
  }
}

/** `listed` for one column whose codes count up from `first`, as those of a range do. A code says where its row is. */
function counting(id: number, first: number, count: number): Region['visit'] {
  return (cube, row, each) => {
    const allowed = cube[id]
    if (allowed) {
      for (const code of allowed) {
        row[id] = code
        if (code >= first && code < first + count && each(code - first)) return true
      }
      return false
    }
    for (let index = 0; index < count; index++) {
      row[id] = first + index
      if (each(index)) return true
    }
    return false
  }
}

/** A run of so few rows is searched one row at a time. */
const FEW_ROWS = 8

/** Rows that are written out: `codes` has, for each column id, the code in each row. */
export function listed(count: number, codes: ReadonlyMap<number, Uint32Array>): Region {
  const ids = [...codes.keys()]
  const lists = [...codes.values()]
  const decode = (index: number, row: Codes): void => {
    for (let c = 0; c < ids.length; c++) row[ids[c]] = lists[c][index]
  }
  // Sorted, the rows form a tree: those that agree on the first columns lie together.
  const sorted = Uint32Array.from({ length: count }, (_, index) => index).sort((a, b) => {
    for (const list of lists) if (list[a] !== list[b]) return list[a] - list[b]
    return a - b
  })

  const search = (cube: Cube, row: Codes, each: Visitor, from: number, to: number, first: number): boolean => {
    if (to - from <= FEW_ROWS || first === ids.length) {
      for (let place = from; place < to; place++) {
        const index = sorted[place]
        let c = first
        while (c < ids.length && cube[ids[c]]?.has(lists[c][index]) !== false) c++
        if (c < ids.length) continue
        decode(index, row)
        if (each(index)) return true
      }
      return false
    }
    let c = first
    for (; c < ids.length - 1 && lists[c][sorted[from]] === lists[c][sorted[to - 1]]; c++) {
      if (cube[ids[c]]?.has(lists[c][sorted[from]]) === false) return false
    }
    const list = lists[c]
    const allowed = cube[ids[c]]
    const startOf = (code: number): number =>
      from + lastWhere(to - from + 1, (taken) => list[sorted[from + taken - 1]] < code)
    if (allowed && allowed.size < to - from) {
      for (const code of allowed) if (search(cube, row, each, startOf(code), startOf(code + 1), c + 1)) return true
      return false
    }
    for (let start = from, end = from; start < to; start = end) {
      const code = list[sorted[start]]
      end = start + 1 < to && list[sorted[start + 1]] === code ? startOf(code + 1) : start + 1
      if (allowed?.has(code) !== false && search(cube, row, each, start, end, c + 1)) return true
    }
    return false
  }
  const isCounting = ids.length === 1 && lists[0].every((code, index) => code === lists[0][0] + index)
  const quick = ids.length === 1 && count <= FEW_ROWS ? few(ids[0], lists[0]) : undefined
  return {
    count,
    columns: new Map(ids.map((id, c) => [id, !lists[c].includes(ABSENT_CODE)])),
    visit:
      quick ??
      (isCounting ? counting(ids[0], lists[0][0], count) : (cube, row, each) => search(cube, row, each, 0, count, 0)),
    decode,
  }
}
