import { changedBetweenPasses } from '../refusals/errors.js'
import type { Cursor, View } from '../spaces/space.js'

/**
 * Makes an odometer wheel of cursors that go through a space only once.
 * It starts again only when asked, as finding the first value may be costly.
 */
export function rewinding(start: bigint, openPass: (start: bigint) => Cursor | undefined): Cursor | undefined {
  const pass = openPass(start)
  return pass && new RewindingCursor(pass, openPass)
}

class RewindingCursor implements Cursor {
  constructor(
    private pass: Cursor | undefined,
    private readonly openPass: (start: bigint) => Cursor | undefined,
  ) {}

  next(): boolean {
    if (this.current().next()) return true
    this.pass = undefined
    return false
  }

  value(view?: View): unknown {
    return this.current().value(view)
  }

  clone(): Cursor {
    return new RewindingCursor(this.pass?.clone(), this.openPass)
  }

  private current(): Cursor {
    this.pass ??= this.openPass(0n)
    if (!this.pass) throw changedBetweenPasses()
    return this.pass
  }
}
