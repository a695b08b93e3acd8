import { relaxed } from '../core/choices/relaxed.js'
import { ExhaustError } from '../core/errors/errors.js'
import { walk } from '../core/iterate/scan.js'
import { once } from '../core/memo.js'
import { distinct } from '../core/spaces/filter.js'
import type { Space } from '../core/spaces/space.js'
import { deriveSpace } from '../derive/exhaust.js'
import type { Settings } from '../derive/options/options.js'
import { ON_DEMAND } from '../derive/options/options.js'
import type { Aspect, Node } from '../derive/shapes/shape.js'
import { MAX_HEIGHT } from '../rows/heights.js'
import type { Place, PlaceRole } from '../rows/place.js'
import { memberOf, Places } from '../rows/place.js'

/**
 * The most candidates that are tested to list a source. The first is spent on any source with a rule, in case few
 * values pass. The second takes seconds, so it waits until drawing has shown that few do.
 */
export const CANDIDATES = { beforeDrawing: 100_000, afterDrawing: 2_000_000 }

/** Lists the values of a source, where that is cheap enough. */
export class Lister {
  private readonly space = once(() =>
    unlessRefused(() => distinct(deriveSpace(this.source, { ...this.settings, samples: undefined }, this.aspect))),
  )

  constructor(
    private readonly source: Node,
    private readonly root: Place,
    private readonly settings: Settings,
    private readonly aspect: Aspect,
  ) {}

  /** Every value, if there are no more than `most`. */
  allIfFew(most: number): Space | undefined {
    const bound = this.boundUpTo(Math.max(most, CANDIDATES.beforeDrawing))
    if (bound.of(this.root) > most && !bound.mayShrink) return undefined
    const space = this.allAmong(bound.limit)
    return space && !walk(space, (_, position) => position === most) ? space : undefined
  }

  /** Every value, if they are among no more than so many candidates. */
  allAmong(candidates: number): Space | undefined {
    const space = this.boundUpTo(candidates).of(this.root) <= candidates ? this.space() : undefined
    return space && relaxed(space).count() <= candidates ? space : undefined
  }

  private boundUpTo(limit: number): CountBound {
    return new CountBound(limit, this.settings.maxDepth !== undefined)
  }
}

/** `allIfFew` for a source without the inputs that only `explore` adds. */
export function usualIfFew(source: Node, settings: Settings, aspect: Aspect, most: number): Space | undefined {
  const { root } = new Places(deriveSpace(source, { ...settings, mode: ON_DEMAND }, aspect), () => {})
  return new Lister(source, root, settings, aspect).allIfFew(most)
}

/** A source that cannot be listed after all is simply drawn from. */
function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work()
  } catch (error) {
    if (error instanceof ExhaustError && error.code !== 'INVALID') return undefined
    throw error
  }
}

/** No fewer than the values at a place, or Infinity. It derives no more of the schema than it takes to pass the limit. */
class CountBound {
  /** Whether filters, repeats or a depth may make the true count lower. */
  mayShrink = false
  private readonly counts = new Map<PlaceRole, number>()

  constructor(
    readonly limit: number,
    private readonly hasMaxDepth: boolean,
  ) {}

  of(place: Place): number {
    if (memberOf(place)?.isRepeat) return 0
    const { role } = place
    const known = this.counts.get(role)
    if (known !== undefined) return known
    // Met again from inside itself, it is endless. Under maxDepth only the full derivation can tell.
    this.counts.set(role, this.hasMaxDepth ? 1 : Number.POSITIVE_INFINITY)
    const count =
      this.counts.size > MAX_ROLES || place.depth > MAX_HEIGHT ? Number.POSITIVE_INFINITY : this.measure(place)
    this.counts.set(role, count > this.limit ? Number.POSITIVE_INFINITY : count)
    return this.of(place)
  }

  private measure(place: Place): number {
    const { role } = place
    this.mayShrink ||= !['index', 'product', 'none'].includes(role.kind)
    const fold = (start: number, join: (a: number, b: number) => number): number =>
      place.children.reduce((total, child) => (total > this.limit ? total : join(total, this.of(child))), start)
    switch (role.kind) {
      case 'none':
        return 0
      case 'index':
        return Number(role.space.count())
      case 'leaf': {
        const finite = role.space.domain.finiteValues()
        return finite ? Number(relaxed(finite).count()) : Number.POSITIVE_INFINITY
      }
      case 'array': {
        const { lengths, identityOf } = role.space
        if (lengths.max === Number.POSITIVE_INFINITY && !identityOf) return lengths.max
        const each = fold(1, Math.max)
        // Sets and Maps have no order, so there are far fewer of them than of the lists that they are drawn as.
        if (identityOf) return Math.min(2 ** each, (each + 1) ** lengths.max)
        return each ** lengths.max * (lengths.max - lengths.min + 1)
      }
      case 'product':
        return fold(1, (a, b) => a * b)
      default:
        return fold(0, (a, b) => a + b)
    }
  }
}

/** A schema with more distinct parts than this is not looked through. */
const MAX_ROLES = 2000
