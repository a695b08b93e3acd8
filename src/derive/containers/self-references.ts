import { ExhaustError } from '../../core/errors/errors.js'
import { SelfReference } from '../../core/spaces/open-ended.js'
import { identityOf } from '../../core/values/equality.js'
import { briefName } from '../../core/values/show.js'
import type { Work } from '../results/derived.js'
import { type Derived, exact, type Fault } from '../results/derived.js'
import type { Shape } from '../shapes/shape.js'

/** For `bySize`, a recursive type is not unfolded to a depth: where it meets itself, it is tied back to its start. */
export class SelfReferences {
  private readonly results = new Map<string, Derived>();

  /** The values of a recursive type that satisfy `others` too. `body` works them out, the first time. */
  *tie(family: Shape, others: readonly Shape[], body: Work): Work {
    const key = [...new Set([family, ...others].map(identityOf))].join()
    const known = this.results.get(key)
    if (known) return known

    const reference = new SelfReference()
    this.results.set(key, exact(reference))
    const derived = yield body
    reference.target = derived.space
    if (reference.isCircular) {
      const problem = `${briefName(family.name)} refers to itself with no array or object in between.`
      throw new ExhaustError('INVALID', `${problem} Remove that reference, which adds no value.`)
    }
    this.results.set(key, derived)
    return derived
  }

  /** A part may hold a self-reference without the type's first occurrence, which is where its faults went. */
  faults(): Fault[] {
    return [...this.results.values()].flatMap(({ faults }) => faults)
  }
}
