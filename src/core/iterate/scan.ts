import { allowScan } from '../errors/limits.js'
import { type Cursor, type Opener, openAt, Space } from '../spaces/space.js'
import { hashValue, sameValue } from '../values/equality.js'
import { append } from '../values/value-map.js'
import { openFast } from './compile.js'

/** Calls `visit` at each position until it returns true, and says whether it did. */
export function walk(
  space: Space,
  visit: (cursor: Cursor, position: number) => unknown,
  opener: Opener = openFast,
): boolean {
  const cursor = opener(space, 0n)
  if (!cursor) return false
  let position = 0
  do {
    if (visit(cursor, position++) === true) return true
  } while (cursor.next())
  return false
}

/** `walk`, refused beforehand if the space is past the scan limit. */
export function scan(space: Space, visit: (cursor: Cursor, position: number) => unknown): void {
  allowScan(space.count())
  walk(space, visit)
}

/** Past this count, a table of hashes would take too much memory, and each search is a scan. */
const MAX_HASHED = 1_000_000

/** A space in which a value can only be found by looking at them all. */
export abstract class Searched extends Space {
  private searches = 0
  /** Opening a cursor costs more than moving one, and searches often come in order. */
  private lastFound: { cursor: Cursor; position: number } | undefined
  private positionsByHash: Map<number, number[]> | undefined

  indexOf(value: unknown): bigint | undefined {
    // A union asks once for each value of a later member; a scan each time would be quadratic.
    const position = ++this.searches > 2 && this.count() <= MAX_HASHED ? this.lookUp(value) : this.search(value)
    return position === undefined ? undefined : BigInt(position)
  }

  private search(value: unknown): number | undefined {
    let found: number | undefined
    scan(this, (cursor, position) => {
      if (sameValue(cursor.value(), value)) found = position
      return found !== undefined
    })
    return found
  }

  private lookUp(value: unknown): number | undefined {
    if (!this.positionsByHash) {
      const table = new Map<number, number[]>()
      scan(this, (cursor, position) => append(table, hashValue(cursor.value()), position))
      this.positionsByHash = table
    }
    return this.positionsByHash.get(hashValue(value))?.find((position) => sameValue(this.valueAt(position), value))
  }

  private valueAt(position: number): unknown {
    if (this.lastFound?.position === position - 1 && this.lastFound.cursor.next()) this.lastFound.position = position
    else this.lastFound = { cursor: openAt(this, BigInt(position)), position }
    return this.lastFound.cursor.value()
  }
}
