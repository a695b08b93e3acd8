// Says what each row aims at. Every place is reached once, in the order in which they come to light. Beside that, the
// leaves take turns at getting a notable value, so that none is starved by the unions and optional keys above it.

import type { Random } from '../core/numbers/random.js'
import { ABSENT } from '../core/spaces/list.js'
import type { Gap } from '../derive/results/derived.js'
import { ELEMENT, memberKey, memberText, OPTIONAL_KEY } from '../derive/results/missing.js'
import { heightOf } from '../rows/heights.js'
import type { Place, Places } from '../rows/place.js'
import { memberOf } from '../rows/place.js'
import type { DrawnRow } from '../rows/row.js'
import type { ExploreDrawer } from './policy.js'

/** How often a place is aimed at before it is given up, and the most new places that one row aims at. */
const MOST_AIMS = 4
const MOST_GOALS = 48
/** The places that wait are spread over this share of the rows that are left, as more come to light beneath them. */
const HASTE = 0.25
/** Rows that are steered into no union or list. Without them, the only text of a schema would never be absent or null. */
const SHARE_UNSTEERED = 0.2
const SHARE_WITH_ONE_TARGET = 0.5

export class Schedule {
  private readonly aims = new Map<Place, number>()
  /** The places that are yet to be reached, and lie just beneath one that has been. */
  private readonly waiting: Place[] = []
  private placesReached = 0
  private readonly reached = new Set<string>()
  /** How many goals a row has room for, going by the size of the last. */
  private room = MOST_GOALS / 4
  private readonly leaves: Place[] = []
  private turn: Place[] = []

  constructor(
    private readonly places: Places,
    private readonly drawer: ExploreDrawer,
    private readonly random: Random,
  ) {}

  /** The first row is a smallest one. */
  nextRow(rowsLeft: number): DrawnRow | undefined {
    const { drawer } = this
    const { root } = this.places
    const isFirst = !root.hasGiven && root.failures === 0
    if (isFirst) return drawer.smallestAt(root)
    return drawer.draw(root, root.isReached ? this.targets(rowsLeft) : [])
  }

  private targets(rowsLeft: number): Place[] {
    const { random } = this
    const leaves = this.nextLeaves(random.chance(SHARE_WITH_ONE_TARGET) ? 1 : 2)
    const goals = this.nextGoals(rowsLeft)
    if (goals.length > 0) return withCompatible(goals, leaves)
    return leaves.every(isInEveryRow) || !random.chance(SHARE_UNSTEERED) ? leaves : leaves.filter(isInEveryRow)
  }

  private nextLeaves(count: 1 | 2): Place[] {
    const first = this.nextLeaf()
    const second = count === 2 ? this.nextLeaf() : undefined
    return first && second ? [first, second] : first ? [first] : []
  }

  /** Notes the places of a row that was kept. */
  keep({ place, parts }: DrawnRow): void {
    if (this.placesReached === this.places.all.length) return
    if (!place.isReached) this.reach(place)
    for (const part of parts) this.keep(part)
  }

  private reach(place: Place): void {
    // Children that it shares may have been made for a place that no valid row can get to.
    const own = place.children.filter(({ parent }) => !parent?.isReached)
    for (const child of own) {
      child.parent = place
      if (child.space !== ABSENT) this.waiting.push(child)
    }
    place.rank = this.placesReached++
    if (hasOptions(place)) this.leaves.push(place)
    if (place.space !== ABSENT && place.space.kind !== 'sum') this.reached.add(keyOf(place))
  }

  /** The parts that no row has: those that were aimed at in vain, and those that still wait for their turn. */
  leftOut(hasRowsLeft: boolean): { gaps: Gap[]; unreached: Gap[] } {
    const unseen = this.places.all.filter(
      (place) =>
        place.parent?.isReached && !place.isReached && place.space !== ABSENT && !this.reached.has(keyOf(place)),
    )
    const waiting = hasRowsLeft ? [] : unseen.filter((place) => !this.isGivenUp(place))
    // A key that one member of a union refuses may yet be reached under another.
    const stillOpen = new Set(waiting.map(keyOf))
    const missed = unseen.filter((place) => this.aims.get(place) === MOST_AIMS && !stillOpen.has(keyOf(place)))
    return { gaps: gapsAt(missed.filter((place) => mayHaveValues(place))), unreached: gapsAt(waiting) }
  }

  private nextGoals(rowsLeft: number): Place[] {
    const { waiting } = this
    this.room = this.drawer.wasOverfull ? Math.ceil(this.room / 2) : Math.min(this.room + 1, MOST_GOALS)
    if (waiting.length === 0) return []
    const wanted = Math.min(Math.ceil(waiting.length / (HASTE * rowsLeft)), this.room)
    const goals: Place[] = []
    const postponed: Place[] = []
    let looked = 0
    for (let isFull = false; !isFull && looked < waiting.length && postponed.length < MOST_GOALS; looked++) {
      const place = waiting[looked]
      if (!place.isReached && !mayHaveValues(place)) this.aims.set(place, MOST_AIMS)
      if (place.isReached || this.isGivenUp(place)) continue
      const aims = this.aims.get(place) ?? 0
      // A place that has been missed gets a row of its own, so that no other goal is to blame.
      const needsOwnRow = aims >= MOST_AIMS / 2
      const fits = needsOwnRow ? goals.length === 0 : goals.every((goal) => areCompatible(place, goal))
      if (!fits) postponed.push(place)
      else {
        this.aims.set(place, aims + 1)
        isFull = goals.push(place) === wanted || needsOwnRow
      }
    }

    // Those that were put off keep their turn, or the members of a wide union would wait behind all that lies in the first.
    waiting.splice(0, looked, ...postponed)
    waiting.push(...goals)
    return goals
  }

  /** A place that was missed once is not tried again if its like has been reached, under another member of a union. */
  private isGivenUp(place: Place): boolean {
    const aims = this.aims.get(place) ?? 0
    return aims === MOST_AIMS || (aims > 0 && this.reached.has(keyOf(place)))
  }

  /** A leaf with values that no row has had comes up twice in a round. One with a few values needs no turn after that. */
  private nextLeaf(): Place | undefined {
    if (this.turn.length === 0) {
      const open = this.leaves.filter(({ role }) => role.kind !== 'index')
      this.turn = this.random.shuffled([...open, ...this.leaves.filter((leaf) => this.drawer.policy.isFresh(leaf))])
    }
    return this.turn.pop() ?? this.random.pick(this.leaves)
  }
}

const hasOptions = ({ role, hasOneValue }: Place): boolean =>
  role.kind === 'leaf' || role.kind === 'array' || (role.kind === 'index' && !hasOneValue)

const isInEveryRow = ({ parent }: Place): boolean =>
  !parent || (parent.role.kind !== 'sum' && parent.role.kind !== 'array' && isInEveryRow(parent))

/** A leaf under another member of a union could keep a goal from being reached. */
const withCompatible = (goals: readonly Place[], leaves: readonly Place[]): Place[] => [
  ...goals,
  ...leaves.filter((leaf) => goals.every((goal) => areCompatible(leaf, goal))),
]

/** Whether one row can go through both places: their paths do not part at a union. */
function areCompatible(first: Place, second: Place): boolean {
  let [a, b] = [first, second]
  // A place is reached after its parent, so the later of the two is never above the other.
  while (a !== b) {
    if (a.rank > b.rank) a = a.parent ?? b
    else b = b.parent ?? a
  }
  return a === first || a === second || a.role.kind !== 'sum'
}

/** A member of a union, or an optional key, has a place for each way in which it is merged with other unions. */
function keyOf(place: Place): string {
  const member = memberOf(place)
  if (member) return memberKey(member, place.steps)
  const isAtKey = place.parent?.children[0].space === ABSENT || place.steps !== place.parent?.steps
  return isAtKey ? place.steps : `#${place.id}`
}

/** False where its structure alone shows that it has no value. */
function mayHaveValues(place: Place, passed = new Set<Place>()): boolean {
  if (place.isUnfound || heightOf(place) !== undefined) return true
  if (passed.size === passed.add(place).size || place.role.kind === 'none') return place.isUnfound
  const isPossible = (child: Place): boolean => mayHaveValues(child, passed)
  return place.role.kind === 'sum' ? place.children.some(isPossible) : place.children.every(isPossible)
}

const gapsAt = (places: readonly Place[]): Gap[] => places.flatMap((place) => gapAt(place) ?? [])

function gapAt(place: Place): Gap | undefined {
  const { parent } = place
  const steps = place.steps.replaceAll('[][key]', '[key]')
  const member = memberOf(place)
  if (member?.isSpare) return undefined
  if (member && parent) return { steps, what: memberText(member, parent.children.indexOf(place)) }
  if (parent?.children[0].space === ABSENT) return { steps, what: OPTIONAL_KEY }
  return parent?.role.kind === 'array' ? { steps, what: ELEMENT } : undefined
}
