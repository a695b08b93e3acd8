// Makes a failing row smaller, one place at a time from the outside in, until a whole round changes nothing.

import { Part } from '../../core/choices/part.js'
import { rankedOptions } from '../../core/choices/simplicity.js'
import { unlessThrown } from '../../core/errors/errors.js'
import { ABSENT } from '../../core/spaces/list.js'
import type { Cursor, Draft, Space, View } from '../../core/spaces/space.js'
import { sameValue } from '../../core/values/equality.js'
import { ValueMap } from '../../core/values/value-map.js'
import type { Test } from '../../derive/leaves/leaves.js'
import { MAX_DEALT } from '../../derive/leaves/leaves.js'
import type { Route } from '../../rows/edits.js'
import { drawnAt, partAt, replacedIn, routesIn, withMember, withoutElements } from '../../rows/edits.js'
import type { Accepted } from '../../rows/row.js'
import { DrawnRow, holds, isAllowedRow, rowsIn, valueOfRow } from '../../rows/row.js'
import { carriedOver, pairsOf } from '../arrangements/carrying.js'
import { sheetOf, withCells } from '../arrangements/sheet.js'
import type { ExploreDrawer } from '../policy.js'
import { inputsAwayFromZero, simplerInputs } from './simpler-inputs.js'
import { surroundingsOf } from './surroundings.js'

/** Offers a row in place of the one at a place, and says whether the failure stayed. */
type Attempt = Generator<Pick<Cursor, 'value'>, boolean, boolean>
type Moves = Generator<Pick<Cursor, 'value'>, void, boolean>

/** Of a list of values or members, so many of the first are tried. The rest of a long list is bisected. */
const FIRST_OPTIONS = 16

/** So many of the numbers in a row are tried in pairs. */
const MOST_SHIFTED = 4

/** A row that the schema refuses costs no rerun, so the search for totals has a bound of its own. */
const MOST_FUTILE_MENDS = 10_000

/** The number that was chosen at a leaf, or else 0. */
function numberIn(row: DrawnRow): number {
  const input = row.place.role.kind === 'index' ? valueOfRow(row) : row.leaf?.input
  return typeof input === 'number' && Math.abs(input) <= Number.MAX_SAFE_INTEGER ? input : 0
}

const unshared = (row: DrawnRow): DrawnRow => row.withEachPart(unshared)

export class RowDraft implements Draft {
  /** The values that it has been. A row can be smaller in one way and larger in another, so moves could go round. */
  private readonly past = new ValueMap<true>()
  private moves = 0
  private futileMends = 0
  /** For a number: the furthest value from it that was seen to fail, and the nearest beyond that which passed. */
  private readonly ends = new Map<DrawnRow, Accepted[]>()

  constructor(
    private row: DrawnRow,
    private readonly drawer: ExploreDrawer,
    private readonly accepts: Test,
  ) {
    this.past.getOrInsert(valueOfRow(row), true)
  }

  value(view?: View): unknown {
    return valueOfRow(this.row, view)
  }

  surroundings(): Space {
    return surroundingsOf(this.row, this.drawer, this.accepts, this.ends)
  }

  *shrink(): Moves {
    for (let before = -1; before < this.moves; ) {
      before = this.moves
      // Parts go before leaves are made simple, as there are then fewer of them.
      yield* this.visit([], (route) => this.dropParts(route))
      yield* this.visit([], (route) => this.simplifyLeaf(route))
      if (before === this.moves) yield* this.shiftPairs()
    }
  }

  *findEnds(): Moves {
    // Two elements may be one row, and each has ends of its own.
    this.row = unshared(this.row)
    yield* this.visit([], (route) => this.findEnd(route))
  }

  private *findEnd(route: Route): Moves {
    const row = this.at(route)
    const byVerdict = new Map<boolean, Accepted>()
    const inputs = inputsAwayFromZero(row.leaf?.input)
    for (let next = inputs.next(false); !next.done; ) {
      const leaf = this.drawer.policy.valuesAt(row.place)?.take(next.value)
      const changed = leaf && this.with(route, DrawnRow.ofLeaf(row.place, leaf))
      const fails = changed !== undefined && (yield { value: (view) => valueOfRow(changed, view) })
      if (changed) this.ends.set(row, [...byVerdict.set(fails, leaf).values()])
      next = inputs.next(fails)
    }
  }

  private *visit(route: Route, move: (route: Route) => Moves): Moves {
    yield* move(route)
    for (let position = 0; position < this.at(route).parts.length; position++)
      yield* this.visit([...route, position], move)
  }

  private at(route: Route): DrawnRow {
    return partAt(this.row, route)
  }

  private *dropParts(route: Route): Moves {
    const row = this.at(route)
    const { place, parts } = row
    const { role } = place
    if (role.kind === 'array' && !row.leaf) return yield* this.dropElements(route)
    const earlier =
      role.kind === 'sum' && !row.leaf
        ? place.children.slice(0, Math.min(place.children.indexOf(parts[0].place), FIRST_OPTIONS))
        : []
    for (const member of earlier) {
      const other = withMember(row, member, this.drawer, 'smallest')
      if (other && (yield* this.attempt(route, other))) return
    }
    if (role.kind === 'leaf' || role.kind === 'index' || (earlier.length > 0 && place.children[0].space === ABSENT))
      return
    const size = rowsIn(row).length
    const smallest = size > 2 || row.leaf ? drawnAt(place, this.drawer, 'smallest') : undefined
    if (smallest && (row.leaf || rowsIn(smallest).length < size) && (yield* this.attempt(route, smallest))) return
    // A subtree may take its parent's place.
    for (const inner of rowsIn(row).slice(1))
      if (inner.place.role === role && (yield* this.attempt(route, inner.movedTo(place)))) return
  }

  private *dropElements(route: Route): Moves {
    for (let run = this.at(route).parts.length; run > 0; run >>= 1) {
      for (let start = this.at(route).parts.length - run; start >= 0; start -= run) {
        const shorter = withoutElements(this.at(route), start, run)
        if (shorter) yield* this.attempt(route, shorter)
      }
    }
  }

  private *simplifyLeaf(route: Route): Moves {
    const { place, leaf, index } = this.at(route)
    const { role } = place
    if (role.kind === 'index' && index !== undefined) return yield* this.simplifyIndex(route, role.space, index)
    const values = this.drawer.policy.valuesAt(place)
    if (role.kind !== 'leaf' || !leaf || !values) return
    const [simplest] = values.simple()
    if (simplest && (sameValue(simplest.value, leaf.value) || (yield* this.attemptLeaf(route, simplest)))) return
    const inputs = simplerInputs(leaf.input, role.space.domain.declared)
    for (let next = inputs.next(false); !next.done; ) {
      const simpler = values.take(next.value)
      next = inputs.next(simpler !== undefined && (yield* this.attemptLeaf(route, simpler)))
    }
  }

  private *simplifyIndex(route: Route, space: Space, index: bigint): Moves {
    const { place } = this.at(route)
    if (index === 0n && space.sort !== 'number') return
    const ranked = space.count() <= MAX_DEALT ? rankedOptions(new Part(space, () => true)).map(BigInt) : undefined
    for (const option of ranked?.slice(0, ranked.indexOf(index)) ?? [])
      if (yield* this.attempt(route, DrawnRow.ofIndex(place, option))) return
    const indices = simplerInputs(ranked ? undefined : index, {})
    for (let next = indices.next(false); !next.done; )
      next = indices.next(yield* this.attempt(route, DrawnRow.ofIndex(place, BigInt(String(next.value)))))
  }

  /** A rule or the failure may need two fields to be equal, so they are also changed together. */
  private *attemptLeaf(route: Route, leaf: Accepted): Attempt {
    const row = this.at(route)
    if (yield* this.attempt(route, DrawnRow.ofLeaf(row.place, leaf))) return true
    const isTwin = (other: DrawnRow): boolean =>
      other.leaf !== undefined && sameValue(other.leaf.input, row.leaf?.input)
    const together = (other: DrawnRow): DrawnRow => {
      const taken = isTwin(other) ? this.drawer.policy.valuesAt(other.place)?.take(leaf.input) : undefined
      return taken ? DrawnRow.ofLeaf(other.place, taken) : other.withEachPart(together)
    }
    return rowsIn(this.row).filter(isTwin).length > 1 && (yield* this.attempt([], together(this.row)))
  }

  /** Two numbers that are tied, as a part is to its total, can only go toward zero together. */
  private *shiftPairs(): Moves {
    const numbers = routesIn(this.row).filter((route) => numberIn(this.at(route)) !== 0)
    // A 1 is mostly as small as it may be.
    const isOne = (route: Route): number => Number(numberIn(this.at(route)) === 1)
    const routes = numbers.toSorted((a, b) => isOne(a) - isOne(b)).slice(0, MOST_SHIFTED)
    for (const pair of pairsOf(routes)) yield* this.shiftPair(...pair)
  }

  private *shiftPair(...routes: [Route, Route]): Moves {
    const rows = routes.map((route) => this.at(route))
    const least = Math.min(...rows.map((row) => Math.abs(numberIn(row))))
    const shiftedBy = (amount: number): DrawnRow | undefined =>
      rows.reduce((whole: DrawnRow | undefined, row, i) => {
        const part = this.drawer.policy.rowOf(row.place, numberIn(row) - Math.sign(numberIn(row)) * amount)
        return whole && part && replacedIn(whole, routes[i], part)
      }, this.row)
    const rests = simplerInputs(Math.trunc(least), {})
    for (let next = rests.next(false); !next.done; ) {
      const shifted = shiftedBy(Math.trunc(least) - Number(next.value))
      next = rests.next(shifted !== undefined && (yield* this.attempt([], shifted)))
    }
  }

  private *attempt(route: Route, replacement: DrawnRow): Attempt {
    const row = this.with(route, replacement) ?? this.withTotalsKept(route, replacement)
    if (!row || !(yield { value: (view) => valueOfRow(row, view) })) return false
    this.past.getOrInsert(valueOfRow(row), true)
    this.row = row
    this.moves++
    return true
  }

  /** `with` for a change in a list that a rule above it ties to other numbers. */
  private withTotalsKept(route: Route, replacement: DrawnRow): DrawnRow | undefined {
    if (this.futileMends >= MOST_FUTILE_MENDS) return undefined
    const changed = replacedIn(this.row, route, replacement)
    const isBrokenRule = (row: DrawnRow): boolean =>
      row.place.role.kind === 'restriction' && !unlessThrown(() => holds(row))
    const above = route.map((_, depth) => route.slice(0, depth)).findLast((each) => isBrokenRule(partAt(changed, each)))
    if (!above) return undefined
    for (const cells of carriedOver(sheetOf(this.at(above), above), sheetOf(partAt(changed, above), above))) {
      const mended = withCells(changed, cells, this.drawer.policy.rowOf)
      if (mended && this.with([], mended)) return mended
      if (++this.futileMends >= MOST_FUTILE_MENDS) break
    }
    return undefined
  }

  /** The whole row with one part replaced, if the schema allows that and it is new. */
  private with(route: Route, replacement: DrawnRow): DrawnRow | undefined {
    const row = replacedIn(this.row, route, replacement)
    const isValid = unlessThrown(
      () => isAllowedRow(row) && !this.past.get(valueOfRow(row)) && this.accepts(valueOfRow(row)),
    )
    return isValid ? row : undefined
  }
}
