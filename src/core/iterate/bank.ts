import type { Cursor } from '../spaces/space.js'

/** The wheels of a product too wide to write out. Only those that turn are asked for their value again. */
export class Bank {
  /** The value of each wheel that is `fixed`, which is to say that it builds nothing. */
  readonly values: unknown[]

  constructor(
    readonly wheels: readonly Cursor[],
    private readonly fixed: readonly boolean[],
  ) {
    this.values = wheels.map((wheel, i) => (fixed[i] ? wheel.value() : undefined))
  }

  next(): boolean {
    for (let i = this.wheels.length - 1; i >= 0; i--) {
      const moved = this.wheels[i].next()
      if (this.fixed[i]) this.values[i] = this.wheels[i].value()
      if (moved) return true
    }
    return false
  }

  clone(): Bank {
    return new Bank(
      this.wheels.map((wheel) => wheel.clone()),
      this.fixed,
    )
  }
}
