// The caller's own objects come back by identity, so what one case does to them would reach the next. A value is
// therefore lent: it is noted before the case, and put back after it.
//
//   plain data                     is put back at once
//   a class instance               likewise, once it is known that cases share it. A new one is never written to
//   one that cannot be put back    is refused, if another case comes to it while it is changed

import { ExhaustError } from '../errors/errors.js'
import { formatCount, overLimit } from '../errors/limits.js'
import { copy, isObject, sortOf } from '../values/plain-data.js'
import { withoutPrivateFields } from '../values/private-state.js'
import { brief } from '../values/show.js'
import { type Allowance, Snapshot } from '../values/snapshot.js'
import { instancesIn, substitute } from '../values/substitute.js'
import { isList } from './list.js'
import { Opacity, type Space, spacesIn } from './space.js'

/** How many fields and elements are watched: in all, and beyond that for each case. */
const WATCHED = { inAll: 2e7, aCase: 1000, ofOneInstance: 10_000, listed: 200_000 }

/** Where loans cannot watch all that is listed, it is looked at once, after the last case. More than this is refused. */
const WATCHED_AT_THE_END = { inAll: 2e7, ofOneInstance: 1e6 }

/** Listed objects with no more fields than this between them are looked at more quickly than a value is searched. */
const FEW_FIELDS = 100

const madeByName = new WeakSet<object>()

/** For what an entry of `named` gave. If that is the same instance each time, it is shared on purpose. */
export const leaveToCaller = (instance: object): void => void madeByName.add(instance)

export class Originals {
  /** No object can be in two values, so there is nothing to watch. */
  readonly isEmpty: boolean
  /** A function of the caller's may wrap a listed object, so that it cannot be found in the value. */
  private readonly mayHideListed: boolean
  private readonly listed: unknown[]
  private readonly allowance: Allowance = { left: WATCHED.inAll }
  private readonly shared: WeakSet<object>
  /** The objects that a case has left changed, each with how it was. */
  private readonly leftChanged = new WeakMap<object, Snapshot>()
  private hasLeftAny = false
  private readonly open = new Set<Loan>()
  /** All that cases can share, as it was at the start. It serves until some case changes it. */
  private fewListed: Lent[] | undefined
  /** All that is listed, as it was when a loan first had no room for the whole of its value. */
  private sinceOverflow: Lent[] | undefined

  constructor(root: Space) {
    const spaces = [...spacesIn(root)]
    this.listed = spaces.flatMap(objectsListedIn)
    this.shared = new WeakSet(instancesIn(this.listed))
    this.mayHideListed = this.listed.length > 0 && root.opacity === Opacity.opaque
    const isAllListed = !spaces.some(mayHoldObjects)
    this.isEmpty = this.listed.length === 0 && isAllListed
    if (this.isEmpty || !isAllListed || this.listed.length > FEW_FIELDS) return
    const allowance = { left: WATCHED.listed }
    const all = this.snapshotsOf(this.listed, allowance)
    if (areWhole(all) && WATCHED.listed - allowance.left <= FEW_FIELDS) this.fewListed = all
  }

  /** Whether a case may change a listed object where its loan does not look. */
  get isBeyondLoans(): boolean {
    return this.mayHideListed || this.sinceOverflow !== undefined
  }

  /** Starts a case. */
  lend(): Loan {
    this.allowance.left += WATCHED.aCase
    const loan: Loan = new Loan({
      note: (value) => this.noteForLoan(value),
      settle: (lent) => this.open.delete(loan) && this.settle(lent),
    })
    for (const other of this.open) other.overlap(loan)
    this.open.add(loan)
    return loan
  }

  /** `lend` for cases that run one after another, with nothing between them. */
  lendInTurn(): Pick<Loan, 'watch' | 'end'> {
    return this.fewListed ? this.loanOfAll : this.lend()
  }

  private readonly loanOfAll: Pick<Loan, 'watch' | 'end'> = {
    watch: (value) => value,
    end: (keep) => {
      const changed = this.fewListed?.filter(({ snapshot }) => snapshot.hasChanged) ?? []
      if (changed.length === 0) return
      this.fewListed = undefined
      keep?.((result) => detached(result, changed))
      this.settle(changed)
    },
  }

  /** Notes the listed objects, for the changes that no loan sees. The function that it returns refuses any. */
  watchListed(): () => void {
    const atStart = this.mayHideListed ? this.allListed() : this.snapshotsOf(this.listed, { left: WATCHED.listed })
    return () => {
      const inFull = this.mayHideListed ? atStart : (this.sinceOverflow ?? [])
      if (!areWhole(inFull)) throw tooLargeToWatch()
      const watched = [...new Set([...atStart, ...inFull])]
      const unseen = watched.filter(({ snapshot }) => snapshot.changed().some((part) => !this.leftChanged.has(part)))
      if (unseen.length === 0) return
      const refusal = changedFor(unseen[0].snapshot.changed()[0], 'and later cases may have seen that')
      for (const { snapshot } of unseen) if (!snapshot.isRunning) snapshot.putBack()
      throw refusal
    }
  }

  private noteForLoan(value: unknown): Lent[] {
    const lent = this.snapshotsOf(value, this.allowance)
    if (!this.isBeyondLoans && !areWhole(lent)) this.sinceOverflow = this.allListed()
    return lent
  }

  private allListed(): Lent[] {
    return this.snapshotsOf(this.listed, { left: WATCHED_AT_THE_END.inAll }, WATCHED_AT_THE_END.ofOneInstance)
  }

  private snapshotsOf(value: unknown, allowance: Allowance, ofOneInstance = WATCHED.ofOneInstance): Lent[] {
    const data = new Snapshot(value, allowance, false)
    const lent: Lent[] = [
      {
        snapshot: data,
        spoiled: this.hasLeftAny ? [...data.objects].find((object) => !this.isUsable(object)) : undefined,
      },
    ]
    for (const instance of data.instances) {
      if (madeByName.has(instance)) continue
      const own = { left: Math.min(allowance.left, ofOneInstance) }
      allowance.left -= own.left
      lent.push({ instance, snapshot: new Snapshot(instance, own, true) })
      allowance.left += own.left
    }
    return lent
  }

  /** Puts back an instance that turns out to be shared. */
  private isUsable(object: object): boolean {
    const before = this.leftChanged.get(object)
    if (!before) return true
    this.shared.add(object)
    if (sortOf(object) === 'instance' && mayWriteTo(object, before)) before.putBack()
    return !before.hasChanged && this.leftChanged.delete(object)
  }

  private settle(changed: readonly Lent[]): void {
    for (const { instance, snapshot } of changed) {
      if (!instance || (this.shared.has(instance) && mayWriteTo(instance, snapshot))) snapshot.putBack()
      const left = snapshot.changed()
      this.hasLeftAny ||= left.length > 0
      for (const object of instance && left.length > 0 ? [instance, ...left] : left)
        this.leftChanged.set(object, snapshot)
    }
  }
}

/** The plain data of a value, or one instance in it. */
interface Lent {
  readonly snapshot: Snapshot
  readonly instance?: object
  /** An object that an earlier case has changed for good. */
  readonly spoiled?: object
}

const areWhole = (all: readonly Lent[]): boolean => all.every(({ snapshot }) => snapshot.isWhole)

interface Lender {
  note(value: unknown): Lent[]
  settle(changed: readonly Lent[]): void
}

/** The values that one case was given. */
export class Loan {
  private readonly lent: Lent[] = []
  /** What was lent to the cases that ran at the same time. */
  private readonly beside: (readonly Lent[])[] = []

  constructor(private readonly lender: Lender) {}

  readonly watch = <T>(value: T): T => {
    if (isObject(value)) this.lent.push(...this.lender.note(value))
    return value
  }

  overlap(other: Loan): void {
    this.beside.push(other.lent)
    other.beside.push(this.lent)
  }

  /**
   * Puts everything back, or throws if the case may have seen what another did. What the case gave may hold the very
   * objects, so `keep` is first given the way to copy that, if anything has changed.
   */
  end(keep?: (asItIs: (result: unknown) => unknown) => void): void {
    const changed = this.lent.filter(({ snapshot }) => snapshot.hasChanged)
    const refusal = this.refusalFor(changed)
    if (changed.length > 0) keep?.((result) => detached(result, changed))
    this.lender.settle(changed)
    if (refusal) throw refusal
  }

  private refusalFor(changed: readonly Lent[]): Error | undefined {
    const spoiled = this.lent.find((lent) => lent.spoiled)?.spoiled
    if (spoiled) return changedFor(spoiled, 'which cannot be undone, and a later case was given it')
    if (changed.length === 0) return undefined
    const isLentTwice = (object: object): boolean =>
      this.beside.some((others) => others.some(({ snapshot }) => snapshot.objects.has(object)))
    const contested = changed.flatMap(({ snapshot }) => snapshot.changed()).find(isLentTwice)
    return contested && changedFor(contested, 'while a concurrent case was using it')
  }
}

function detached(result: unknown, changed: readonly Lent[]): unknown {
  const isChanged = (object: object): boolean => changed.some(({ instance }) => instance === object)
  return substitute(copy(result), (object) =>
    isChanged(object) ? Object.assign(withoutPrivateFields(object), copy({ ...object })) : undefined,
  )
}

const mayWriteTo = (instance: object, before: Snapshot): boolean =>
  !before.isRunning && !new Snapshot(instance, { left: WATCHED.ofOneInstance }, true).isRunning

function changedFor(object: object, how: string): ExhaustError {
  const advice =
    'Make it anew for each case, with named({ a: () => new Thing() }) in place of a list of such objects. To share an instance on purpose, write named({ a: () => thing }).'
  return new ExhaustError('INVALID', `A case changed an object that values share, ${brief(object)}, ${how}. ${advice}`)
}

function tooLargeToWatch(): Error {
  const { inAll, ofOneInstance } = WATCHED_AT_THE_END
  const need = `The listed objects have too many fields to watch for changes, or one class instance has over ${formatCount(ofOneInstance)}`
  return overLimit(need, inAll, 'It cannot be raised. Give such an object with named({ a: () => thing }).')
}

/** Of the values that the library owns it hands out copies, which still share their class instances. */
function objectsListedIn(space: Space): unknown[] {
  if (!isList(space)) return []
  const { values, owned } = space
  return [...values.filter((value) => isObject(value) && !owned?.has(value)), ...instancesIn(owned ?? [])]
}

const PRIMITIVES: readonly unknown[] = ['undefined', 'null', 'boolean', 'number', 'bigint', 'string', 'symbol']

/** Whether a space may give the same object twice, though no list shows it. */
function mayHoldObjects(space: Space): boolean {
  if (space.kind === 'conversion' || space.borrowed) return space.opacity !== Opacity.clear
  const isNamed = space.hasNamed && !space.keyOf
  return space.kind === 'atom' && space.children().length === 0 && !isNamed && !PRIMITIVES.includes(space.sort)
}
