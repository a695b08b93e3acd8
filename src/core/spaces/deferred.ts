import { once } from '../memo.js'
import { type Child, type Cursor, Opacity, type Opener, Space } from './space.js'

class Deferred extends Space {
  constructor(
    inputs: readonly Space[],
    private readonly resolve: () => Space,
  ) {
    super()
    this.inherit(inputs, Opacity.invertible)
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    return opener(this.resolve(), start)
  }

  indexOf(value: unknown): bigint | undefined {
    return this.resolve().indexOf(value)
  }

  override children(): readonly Child[] {
    return [['', this.resolve()]]
  }

  protected override measure(): bigint {
    return this.resolve().count()
  }
}

/** For a space that must read its `inputs` to be built. If that would run the caller's code, it waits for first use. */
export function afterReading(inputs: readonly Space[], build: () => Space): Space {
  return inputs.every((input) => input.opacity === Opacity.clear) ? build() : new Deferred(inputs, once(build))
}
