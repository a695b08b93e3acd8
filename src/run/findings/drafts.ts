// A row of `explore` comes from a space with no end, so it is shrunk as a draft, with all around it held as it is.
// A small space around the result then takes the place of the list, and the search for a cause goes on in that.

import type { Choose } from '../../core/choices/part.js'
import { Part } from '../../core/choices/part.js'
import { allowsIndex, partsOf, relaxed } from '../../core/choices/relaxed.js'
import { unlessThrown } from '../../core/errors/errors.js'
import { memoize } from '../../core/memo.js'
import { fromDigits, radixOf } from '../../core/numbers/arithmetic.js'
import { Computed } from '../../core/spaces/computed.js'
import { EMPTY } from '../../core/spaces/list.js'
import { product } from '../../core/spaces/product.js'
import type { Draft, Origin } from '../../core/spaces/space.js'
import { openAt, type Space } from '../../core/spaces/space.js'
import { Sum } from '../../core/spaces/sum.js'
import { ValueMap } from '../../core/values/value-map.js'
import type { Input, Job } from '../job.js'
import type { Verdict } from '../verdict.js'
import type { RerunLog } from './rerun-log.js'

/** Whether rows of an endless space stand somewhere in a space. */
export const hasDrafts: (space: Space) => boolean = memoize(
  (space) => space.draftAt !== undefined || partsOf(space).some(hasDrafts),
)

/** Values that were tried before cost no rerun, and are only compared. This bounds that work too. */
const OFFERS_A_RERUN = 10

/** Where a failure ends matters less than which parts cause it, which needs the rest of the reruns. */
const SHARE_FOR_ENDS = 0.25

/** What to put in the `include` of the list at some steps. */
export interface Included {
  readonly steps: string
  readonly value: unknown
}

type Stays = (verdict: Verdict) => boolean

export class Drafts {
  private readonly root: Part
  private readonly choose: Choose
  private readonly drafts = new Map<Part, Draft>()

  /** `index` is that of the value in `relaxed(space)`. */
  constructor(space: Space, index: bigint) {
    this.root = new Part(space)
    const row = this.root.choicesAt(index)
    this.choose = (choice) => row.get(choice) ?? 0
    this.graft(this.root, (part) => {
      const draft = part.space.draftAt?.(part.indexOf(this.choose))
      if (draft) this.drafts.set(part, draft)
      return part.space
    })
  }

  get input(): Input {
    const { space, index } = this.with(undefined, undefined)
    return openAt(relaxed(space), index)
  }

  get included(): Included[] {
    return Array.from(this.drafts, ([{ steps }, draft]) => ({ steps, value: draft.value() }))
  }

  /** Shrinks each draft for as long as its verdict `stays`, and says whether the reruns were enough. */
  shrink(log: RerunLog, stays: Stays, isWanted?: (shown: unknown) => boolean): Job<boolean> {
    return this.runOffers(log, 1, stays, (draft) => draft.shrink(), isWanted)
  }

  /** Finds how far the verdict reaches from each draft. */
  findEnds(log: RerunLog, stays: Stays): Job<boolean> {
    return this.runOffers(log, SHARE_FOR_ENDS, stays, (draft) => draft.findEnds())
  }

  /** It takes no more than a `share` of the reruns that are left. */
  private *runOffers(
    log: RerunLog,
    share: number,
    stays: Stays,
    offersOf: (draft: Draft) => ReturnType<Draft['shrink']>,
    isWanted?: (shown: unknown) => boolean,
  ): Job<boolean> {
    const reserve = Math.ceil((1 - share) * log.left)
    let offersLeft = OFFERS_A_RERUN * (log.left - reserve)
    const refused = new ValueMap<true>()
    for (const [part, draft] of this.drafts) {
      const offers = offersOf(draft)
      for (let next = offers.next(false); !next.done; ) {
        if (log.left <= reserve || offersLeft-- < 1) return false
        const { space, index } = this.with(part, next.value)
        const input = openAt(relaxed(space), index)
        const isNew = unlessThrown(
          () => allowsIndex(space, index) && !refused.get(input.value()) && (isWanted?.(input.value('report')) ?? true),
        )
        const isTaken = isNew === true && stays(yield* log.verdictOn(input))
        if (isNew && !isTaken) refused.getOrInsert(input.value(), true)
        yield undefined
        next = offers.next(isTaken)
      }
    }
    return true
  }

  /** The space with the surroundings of each draft in place of its list, and the index of the failing value there. */
  surroundings(): Origin {
    return this.graft(this.root, (part) => this.drafts.get(part)?.surroundings() ?? EMPTY)
  }

  private with(changed: Part | undefined, offered: Input | undefined): Origin {
    return this.graft(this.root, (part) => {
      const input = part === changed ? offered : this.drafts.get(part)
      return new Computed({ count: 1, at: (_, view) => input?.value(view), positionOf: () => undefined })
    })
  }

  /** The space of a part with another space for each list of drafts on the way of the row, which takes its first value. */
  private graft(part: Part, replace: (list: Part) => Space): Origin {
    const { role, space } = part
    if (space.draftAt) return { space: replace(part), index: 0n }
    if (!hasDrafts(space) || role.kind === 'leaf') return { space, index: part.indexOf(this.choose) }
    if (role.kind === 'product') {
      const fields = part.children.map((child) => this.graft(child, replace))
      const radix = radixOf(fields.map((field) => relaxed(field.space).count()))
      return {
        space: product(
          role.layout,
          fields.map((field) => field.space),
        ),
        index: fromDigits(
          radix,
          fields.map(({ index }) => index),
        ),
      }
    }
    const member = part.memberIn(this.choose)
    const inner = this.graft(part.child(member), replace)
    if (role.kind !== 'sum') return { space: role.over(inner.space), index: inner.index }
    return { space: new Sum(role.members.with(member, inner.space)), index: role.relaxed.offsets[member] + inner.index }
  }
}
