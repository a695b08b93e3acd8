import { badArgument, requireFlag, requireInteger, requireItems, requireSize } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { counted, overLimit } from '../core/errors/limits.js'
import type { InputOf, NoInference, Source, TypeOf } from '../core/exhaust.js'
import { once } from '../core/memo.js'
import type { Random } from '../core/numbers/random.js'
import { unionOf } from '../core/overlap/union.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import { foundNoValue } from '../derive/boundaries.js'
import { deriveWithGaps, instanceOf } from '../derive/exhaust.js'
import type { BoundaryOptions, OptionsFor, Settings, WireOptions } from '../derive/options/options.js'
import { ON_DEMAND, settingsFrom } from '../derive/options/options.js'
import { nounFor, readerFor } from '../derive/readers/source.js'
import type { Wire } from '../derive/readers/wire.js'
import type { Derived, Fault, Gap } from '../derive/results/derived.js'
import { lowered, mayBeLeftOut, refuseFaults } from '../derive/results/derived.js'
import type { Selected } from '../derive/results/missing.js'
import { ANY_VALUE, warnOfUnreached, withMissing } from '../derive/results/missing.js'
import { ownedList } from '../derive/results/probes.js'
import type { Node, Shape } from '../derive/shapes/shape.js'
import { Drawer } from '../rows/drawer.js'
import { heightOf, MAX_HEIGHT } from '../rows/heights.js'
import { type Place, Places } from '../rows/place.js'
import type { DrawnRow } from '../rows/row.js'
import { CANDIDATES, Lister, usualIfFew } from './few-values.js'
import { includedRow, rowOfValid } from './included.js'
import type { ExploreDrawer } from './policy.js'
import { ExplorePolicy } from './policy.js'
import { RowList } from './row-list.js'
import { Schedule } from './schedule.js'
import { UnseenOptions } from './unseen-options.js'
import { WEIGHTS } from './weights.js'

/**
 * The options of `explore`. Among those of `exhaust`, `samples` are added, and `maxLength` and `maxDepth` are caps.
 * @example
 * explore(z.int(), { rows: 50, seed: 7, include: [1235] } satisfies ExploreOptions<number>)
 */
export interface ExploreOptions<T = unknown> extends BoundaryOptions, WireOptions {
  /** The most values: 1,000 by default. */
  readonly rows?: number
  /** Gives another list of the same quality. */
  readonly seed?: number | bigint
  /** Gives what the schema decodes, as `validInputs` does. `wire` implies it. */
  readonly inputs?: boolean
  /** Values that come first, such as past counterexamples. */
  readonly include?: Iterable<T>
}

const DEFAULT_ROWS = 1000
/** Each row is held in memory as its choices. */
const MAX_ROWS = 1_000_000
/** The most parts that the rows hold between them, at some 150 bytes each. */
const MAX_PARTS_HELD = 10_000_000
/** The search ends after so many draws in a row that gave nothing new; if no draw has given anything, after fewer. */
const MOST_REPEATS = 300
const MOST_FIRST_FAILURES = 12

type AsInputs = { readonly inputs: true } | { readonly wire: Wire }

/**
 * Valid values of any source, chosen to find bugs. A failure is shrunk over all that the schema allows.
 * The list may change between releases: keep a counterexample with `include`.
 * @example
 * explore(z.object({ total: z.number(), country: z.string() }), { constants: [1000, 'DE'] }).count() // 1000n
 */
export function explore<const S extends Source>(
  source: S,
  options: OptionsFor<TypeOf<S>, ExploreOptions<NoInference<InputOf<S>>> & AsInputs>,
): Selected<InputOf<S>>
export function explore<const S extends Source>(
  source: S,
  options?: OptionsFor<TypeOf<S>, ExploreOptions<NoInference<TypeOf<S>>>>,
): Selected<TypeOf<S>>
export function explore(source: Source, options: ExploreOptions = {}): Selected<unknown> {
  const found = explored('explore', source, options)
  warnIfShort('explore', found)
  return withMissing('explore', found.space, found.gaps, instanceOf)
}

interface Explored extends Pick<Derived, 'space' | 'gaps'> {
  /** It has fewer rows than were asked for, and they are not known to be all that there are. */
  readonly mayLackValues?: boolean
  /** The parts whose turn had not come when the rows were used up. */
  readonly unreached?: readonly Gap[]
}

export function warnIfShort(call: string, { space, gaps, mayLackValues, unreached = [] }: Explored): void {
  warnOfUnreached(call, space.count(), unreached)
  // A part that is missing says as much, and has its own warning.
  if (!mayLackValues || gaps.length > 0) return
  const problem = `${call} found only ${counted(space.count(), 'value')}, and the schema may allow more.`
  const advice = `Give it some with samples, constants or paths. If these are enough, set rows to ${space.count()}.`
  console.warn(`exhaust-ts: ${problem} ${advice}`)
}

export function explored(call: string, source: Node, options: ExploreOptions, weights = WEIGHTS): Explored {
  const settings = settingsFrom(call, options, ['rows', 'seed', 'constants', 'inputs', 'include', 'wire'])
  const count = requireSize(`The rows of ${call}`, options.rows ?? DEFAULT_ROWS, 1)
  if (count > MAX_ROWS)
    throw overLimit(
      `${call} was asked for ${counted(count, 'row')}`,
      MAX_ROWS,
      'It cannot be raised. Run it with several seeds.',
    )
  const policy = new ExplorePolicy(settings, requireInteger(`The seed of ${call}`, options.seed ?? 0), weights)
  const { random } = policy.context
  const aspect = requireFlag(`The inputs option of ${call}`, options.inputs) || settings.wire ? 'input' : 'decoded'

  const {
    space,
    gaps: known,
    partialPaths,
  } = deriveWithGaps(source, { ...settings, mode: ON_DEMAND, readsFullerShapes: true }, aspect)
  const gaps = new Set(known)
  const places = new Places(space, (derived, steps) => {
    const part = lowered(steps, derived)
    refuseFaults(
      part.faults.filter((fault) => !mayBeLeftOut(fault)),
      nounFor(source),
    )
    for (const gap of part.gaps) gaps.add(gap)
  })
  const drawer = new Drawer(policy, settings.maxDepth)
  const shape = readerFor(aspect, settings)(source)
  const rows = new RowList(drawer, shape.accepts)
  const schedule = new Schedule(places, drawer, random)
  const unseen = new UnseenOptions(places, drawer)
  const add = (row: DrawnRow): ReturnType<RowList['add']> => {
    const added = rows.add(row)
    if (added !== 'rejected') schedule.keep(row)
    if (added !== 'rejected') unseen.note(row)
    return added
  }
  for (const value of requireItems(`The include option of ${call}`, options.include ?? []))
    add(includedRow(value, places.root, drawer, shape, settings))
  if (rows.length > count)
    throw badArgument(`The rows of ${call}`, `at least the ${counted(rows.length, 'value')} of include`, count)

  const included = rows.values()
  const whole = (all: Space): Explored => ({
    space: included.length > 0 ? unionOf([ownedList(included), all]) : all,
    gaps: [],
  })
  const lister = new Lister(source, places.root, settings, aspect)
  const few = lister.allIfFew(count)
  if (few && few.size !== 0n) return whole(few)

  const addAll = (values: Space | undefined): void => {
    for (const value of values ? inRandomOrder(values, random) : []) {
      if (rows.length === count) break
      add(rowOfValid(value, places.root, drawer))
    }
  }
  // The other inputs of a schema must not take the place of the usual ones, where those are few.
  if (partialPaths.size > 0) addAll(usualIfFew(source, settings, aspect, count))
  const filler = filling(rows, count, schedule, drawer, add)
  const isHalfFull = filler(Math.ceil(count / 2)) === 'full'
  unseen.seek((row) => rows.length >= count || add(row) !== 'rejected')
  const ranDry = !isHalfFull || filler(count) === 'dry'
  const all = ranDry ? lister.allAmong(CANDIDATES.afterDrawing) : undefined
  if (all && all.count() > 0n && all.count() <= count) return whole(all)
  addAll(all)
  if (rows.length === 0) throw whyNoRows(source, shape, places, settings)
  unseen.seek((row) => rows.length >= count || add(row) !== 'rejected')
  const leftOut = [schedule.leftOut(rows.length < count), unseen.leftOut()]
  return {
    space: rows.asSpace(),
    gaps: [...gaps, ...leftOut.flatMap((each) => each.gaps)],
    unreached: leftOut.flatMap((each) => each.unreached),
    mayLackValues: ranDry && !all,
  }
}

function whyNoRows(source: Node, { whenEmpty }: Shape, places: Places, settings: Settings): Error {
  refuseFaults(unmadeAt(places.root), nounFor(source))
  const hasNoFiniteValue = heightOf(places.root) === undefined
  if (hasNoFiniteValue && places.all.some(({ depth }) => depth >= MAX_HEIGHT))
    return overLimit(
      `Every value of the schema is over ${MAX_HEIGHT} levels deep`,
      MAX_HEIGHT,
      'It keeps the call stack safe and cannot be raised. Override the deep part.',
    )
  if (hasNoFiniteValue && whenEmpty) return new ExhaustError('EMPTY', whenEmpty, [''])
  return foundNoValue(source, deepestFailure(places), settings)
}

/** The classes and brands for want of which a place has no value. */
function unmadeAt(place: Place, passed = new Set<Place>()): Fault[] {
  if (heightOf(place) !== undefined || passed.size === passed.add(place).size) return []
  const own = place.faults
    .filter(({ isUnmade }) => isUnmade)
    .map((fault) => ({ ...fault, steps: place.steps + fault.steps }))
  return [...own, ...place.children.flatMap((child) => unmadeAt(child, passed))]
}

/** Gives a function that draws until there are so many rows, no new one turns up, or memory would run short. */
function filling(
  rows: RowList,
  count: number,
  schedule: Schedule,
  drawer: ExploreDrawer,
  add: RowList['add'],
): (wanted: number) => 'full' | 'dry' {
  let [misses, parts] = [0, 0]
  const warnOfMemory = once(() =>
    console.warn(
      `exhaust-ts: explore stops at ${counted(rows.length, 'row')}, which hold over ${counted(MAX_PARTS_HELD, 'part')}. For more, run it with several seeds.`,
    ),
  )
  return (wanted) => {
    while (rows.length < wanted && misses < (rows.length > 0 ? MOST_REPEATS : MOST_FIRST_FAILURES)) {
      if (parts > MAX_PARTS_HELD) {
        warnOfMemory()
        return 'full'
      }
      const row = schedule.nextRow(count - rows.length)
      const isNew = row !== undefined && add(row) === 'new'
      if (isNew) parts += drawer.lastSize
      misses = isNew ? 0 : misses + 1
    }
    return rows.length < wanted ? 'dry' : 'full'
  }
}

function* inRandomOrder(space: Space, random: Random): Iterable<unknown> {
  const indices = Array.from({ length: Number(space.count()) }, (_, index) => index)
  for (const index of random.shuffled(indices)) yield valueAt(space, index)
}

/** The place that is likeliest to be why nothing was found. */
function deepestFailure({ all }: Places): Gap[] {
  const failed = all.findLast(({ failures, hasGiven, isUnfound }) => isUnfound || (failures > 0 && !hasGiven))
  return failed ? [{ steps: failed.steps, what: ANY_VALUE }] : []
}
