import { Mapped, unchanged } from './mapped.js'
import { Provenance } from './provenance.js'
import type { Child, Space } from './space.js'

/** Registered, so that each build knows the other's. */
const VOUCHED = Symbol.for('exhaust-ts.vouched')

/** Values that the caller says are all there are, however they were made. */
class Vouched extends Mapped {
  readonly [VOUCHED] = true

  constructor(inner: Space) {
    super(inner, unchanged, unchanged, inner.sort)
    this.provenance = Provenance.whole
  }

  override sources(): readonly Child[] {
    return []
  }
}

export const vouchedFor = (space: Space): Space => new Vouched(space)

export const isVouchedFor = (space: Space): boolean => VOUCHED in space
