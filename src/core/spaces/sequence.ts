import { changedBetweenPasses } from '../errors/errors.js'
import { allowScan } from '../errors/limits.js'
import { rewinding } from '../iterate/rewinding.js'
import { Searched } from '../iterate/scan.js'
import { Lenders } from './lineage.js'
import { Provenance } from './provenance.js'
import { type Cursor, Opacity, type View } from './space.js'

/** How many factories are kept around the last index asked for. */
const WINDOW = 65_536

/** Values made from an iterable of factories, which can only be read from its start. */
export class Sequence<F> extends Searched {
  override provenance: number = Provenance.whole
  override readonly borrowed = new Lenders()
  private readonly used = new WeakSet<Iterator<F>>()
  private window: { start: number; factories: F[]; rest: Iterator<F> } | undefined

  constructor(
    private readonly factories: () => Iterable<F>,
    readonly fromFactory: (factory: F) => unknown,
  ) {
    super()
    this.opacity = Opacity.opaque
  }

  open(start: bigint): Cursor | undefined {
    return rewinding(start, (from) => {
      if (from > 0n) return new SequenceCursor(this, Number(from), this.factoryAt(Number(from)))
      const rest = this.iterateFrom(0)
      const first = rest.next()
      return first.done ? undefined : new SequenceCursor(this, 0, first.value, rest)
    })
  }

  /** The value for the factory at a position. */
  build(factory: F, _position: number, _view?: View): unknown {
    return this.fromFactory(factory)
  }

  iterateFrom(position: number): Iterator<F> {
    const iterator = this.factories()[Symbol.iterator]()
    if (this.used.has(iterator)) throw changedBetweenPasses()
    this.used.add(iterator)
    for (let skipped = 0; skipped < position; skipped++) iterator.next()
    return iterator
  }

  protected override measure(): bigint {
    let count = 0
    for (const iterator = this.iterateFrom(0); !iterator.next().done; ) allowScan(++count, 'at least ')
    return BigInt(count)
  }

  private factoryAt(position: number): F {
    if (!this.window || position < this.window.start)
      this.window = { start: 0, factories: [], rest: this.iterateFrom(0) }
    const { window } = this
    while (position >= window.start + window.factories.length) {
      const step = window.rest.next()
      if (step.done) throw changedBetweenPasses()
      if (window.factories.length === WINDOW) Object.assign(window, { start: window.start + WINDOW, factories: [] })
      window.factories.push(step.value)
    }
    return window.factories[position - window.start]
  }
}

class SequenceCursor<F> implements Cursor {
  /** Without `rest`, as in a clone, the iterable is read again if the cursor ever moves. */
  constructor(
    private readonly space: Sequence<F>,
    private position: number,
    private factory: F,
    private rest?: Iterator<F>,
  ) {}

  next(): boolean {
    this.position++
    this.rest ??= this.space.iterateFrom(this.position)
    const step = this.rest.next()
    if (!step.done) this.factory = step.value
    return !step.done
  }

  value(view?: View): unknown {
    return this.space.build(this.factory, this.position, view)
  }

  clone(): Cursor {
    return new SequenceCursor(this.space, this.position, this.factory)
  }
}
