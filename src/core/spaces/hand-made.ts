import { unlessThrown } from '../errors/errors.js'
import { scan } from '../iterate/scan.js'
import { once } from '../memo.js'
import { copy, isObject, sortOf } from '../values/plain-data.js'
import { instancesIn } from '../values/substitute.js'
import { rememberMade } from '../values/twins.js'
import { ValueMap } from '../values/value-map.js'
import { Sequence } from './sequence.js'
import { Opacity, type View } from './space.js'

type Key = (value: unknown) => unknown

/** The space of `make`. Its values are the same if they come from the same factory or, given a `key`, have the same key. */
export class HandMade<F> extends Sequence<F> {
  /** The first instance that was compared, for each key or factory, and for each position. */
  private readonly originals = new ValueMap<object>()
  private readonly originalsByPosition = new Map<string, object>()

  constructor(
    factories: () => Iterable<F>,
    fromFactory: (factory: F) => unknown,
    override readonly keyOf?: Key,
  ) {
    super(factories, fromFactory)
    if (!keyOf) return
    this.opacity = Opacity.invertible
    this.hasNamed = true
  }

  override build(factory: F, position: number, view?: View): unknown {
    const value = this.fromFactory(factory)
    const { keyOf } = this
    if (keyOf && view) return keyOf(value)
    if (!isObject(value) || value === factory) return value
    if (keyOf && sortOf(value) === 'instance')
      rememberMade(value, { key: keyOf, original: () => this.originals.getOrInsert(copy(keyOf(value)), value) })
    else this.rememberInstancesIn(value, factory, position)
    return value
  }

  override indexOf(value: unknown): bigint | undefined {
    if (!this.keyOf) return super.indexOf(value)
    const { positions, kinds } = this.keys()
    // A union asks about the values of its other members, which `key` was not written for.
    const position = kinds.has(kindOf(value)) ? unlessThrown(() => positions.get(this.keyOf?.(value))) : undefined
    return position === undefined ? undefined : BigInt(position)
  }

  private readonly keys = once(() => {
    const positions = new ValueMap<number>()
    const kinds = new Set<unknown>()
    scan(this, (cursor, position) => {
      const value = cursor.value()
      kinds.add(kindOf(value))
      positions.getOrInsert(copy(this.keyOf?.(value)), position)
    })
    return { positions, kinds }
  })

  private rememberInstancesIn(value: object, factory: F, position: number): void {
    for (const [ordinal, instance] of instancesIn([value]).entries()) {
      const recipe = [copy(factory), ordinal]
      // Factories that are class instances differ from pass to pass, so the position counts too.
      const original = (): object => {
        const place = `${position} ${ordinal}`
        const first = this.originalsByPosition.get(place) ?? this.originals.getOrInsert(recipe, instance)
        this.originalsByPosition.set(place, first)
        return first
      }
      rememberMade(instance, { original })
    }
  }
}

const kindOf = (value: unknown): unknown => (isObject(value) ? Object.getPrototypeOf(value) : typeof value)
