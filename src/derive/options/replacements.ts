import { ExhaustError } from '../../core/errors/errors.js'
import { walk } from '../../core/iterate/scan.js'
import { inspected } from '../../core/spaces/mapped.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import { type Space, valueAt } from '../../core/spaces/space.js'
import { isVouchedFor } from '../../core/spaces/vouched.js'
import { pathOf } from '../../core/values/path.js'
import { brief } from '../../core/values/show.js'
import { restrict } from '../leaves/leaves.js'
import { type Derived, type Fault, faulty, NOTHING } from '../results/derived.js'
import type { Shape } from '../shapes/shape.js'

/** So many values of a replacement are tested at once; the rest, as they are produced. */
const TESTED_AT_ONCE = 100_000

const rejects = (value: unknown): string =>
  `rejects ${brief(value)}, which it was given. Give only values that it accepts`

/** The values that `overrides` or `paths` give in place of a codec's own. */
export class Replacement {
  /** The values that every codec they were offered to has rejected, by position. */
  private strays: Map<number, Fault> | undefined

  constructor(private readonly values: Derived) {}

  /** One path can lead into several members of a union, so each keeps what fits it, and `unplaced` has the rest. */
  offerTo(shapes: readonly Shape[], steps: string): Derived {
    const { space, faults } = this.values
    const name = shapes[0]?.name ?? 'the source'
    if (faults.length > 0) return this.values
    const fits = (value: unknown): boolean => shapes.every((shape) => shape.accepts(value))

    const rejected = new Map<number, Fault>()
    let tested = 0
    const test = (value: unknown, position: number): void => {
      if (!fits(value)) rejected.set(position, { code: 'INVALID', steps, name, remedy: rejects(value) })
    }
    const untested = walk(space, (cursor, position) => {
      test(cursor.value(), position)
      return ++tested > TESTED_AT_ONCE
    })
    if (untested && space.size !== undefined) test(valueAt(space, space.size - 1n), -1)
    this.strays = new Map([...(this.strays ?? rejected)].filter(([position]) => rejected.has(position)))

    if (tested === 0) return faulty('EMPTY', name, 'was given no values. Give at least one')
    // A tag that rejects them all only rules out its member of the union.
    if (rejected.size >= tested && shapes.some((shape) => shape.kind === 'listed')) return NOTHING
    if (rejected.size >= tested) return faulty('INVALID', name, rejects(valueAt(space, 0)))
    let kept = space
    if (rejected.size > 0) kept = restrict(space, fits)
    else if (untested) kept = guarded(space, fits, steps, name)
    if (isVouchedFor(space)) return { ...this.values, space: kept }
    return { ...this.values, space: withCaveats(kept, [{ kind: 'overridden' }]), narrowed: true }
  }

  /** The first value that fitted nowhere. */
  unplaced(): Fault[] {
    return [...(this.strays?.values() ?? [])].slice(0, 1)
  }
}

function guarded(space: Space, fits: (value: unknown) => boolean, steps: string, name: string): Space {
  const path = pathOf(steps)
  return inspected(space, (value) => {
    if (!fits(value)) throw new ExhaustError('INVALID', `At ${path || '(root)'}, ${name} ${rejects(value)}.`, [path])
  })
}
