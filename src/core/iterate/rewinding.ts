import { changedBetweenPasses } from '../errors/errors.js'
import type { Cursor, View } from '../spaces/space.js'

/**
 * Makes an odometer wheel of cursors that go through a space only once.
 * It starts again only when asked, as finding the first value may be costly.
 */
export function rewinding(start: bigint, openPass: (start: bigint) => Cursor | undefined): Cursor | undefined {
  const pass = openPass(start)
  return pass && new RewindingCursor(pass, openPass)
}

/** A second pass with no more values than this is kept, as finding them again may mean passing over very many. */
const MAX_KEPT = 1024

class RewindingCursor implements Cursor {
  /** During the second pass, a cursor at each value so far. */
  private recording: Cursor[] | undefined
  private passes = 1

  /** Once there is a `tape`, `pass` is its entry at `position`. */
  constructor(
    private pass: Cursor | undefined,
    private readonly openPass: (start: bigint) => Cursor | undefined,
    private tape?: readonly Cursor[],
    private position = 0,
  ) {}

  next(): boolean {
    if (this.tape) return this.playNext(this.tape)
    const pass = this.current()
    if (this.recording && this.recording.push(pass.clone()) > MAX_KEPT) this.recording = undefined
    if (pass.next()) return true
    this.tape = this.recording
    this.pass = this.tape?.[0]
    if (++this.passes === 2) this.recording = []
    return false
  }

  value(view?: View): unknown {
    return this.current().value(view)
  }

  clone(): Cursor {
    return new RewindingCursor(this.tape ? this.pass : this.pass?.clone(), this.openPass, this.tape, this.position)
  }

  private playNext(tape: readonly Cursor[]): boolean {
    if (++this.position === tape.length) this.position = 0
    this.pass = tape[this.position]
    return this.position > 0
  }

  private current(): Cursor {
    this.pass ??= this.openPass(0n)
    if (!this.pass) throw changedBetweenPasses()
    return this.pass
  }
}
