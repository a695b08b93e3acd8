import { changedBetweenPasses } from '../errors/errors.js'
import type { Sort } from '../values/plain-data.js'
import type { Caveat } from './provenance.js'
import { Provenance } from './provenance.js'

/**
 * Under `'labels'` a value is built for display, with each `named` entry replaced by its key. Titles and tables are
 * made of that, and users store them. The report of a failure also shows a state by its key: `'report'`.
 */
export type View = 'labels' | 'report' | undefined

/** A position in a space: one wheel of an odometer. */
export interface Cursor {
  /** Moves on. Past the last value it is back at the first, and returns false. */
  next(): boolean
  /** Builds the value at this position, anew at each call. */
  value(view?: View): unknown
  clone(): Cursor
}

/** How a space opens its parts: `openPlain` or `openFast`. */
export type Opener = (space: Space, start: bigint) => Cursor | undefined

/** How much of a space the library can reason about. A space is as opaque as its most opaque part. */
export const Opacity = {
  /** Counting and finding are arithmetic. */
  clear: 0,
  /** They may run the caller's code, but values are distinct and lead back to their index. */
  invertible: 1,
  /** Values may repeat, and only a scan finds one. */
  opaque: 2,
} as const

/** `index` is one of `space`, or of `relaxed(space)` where the space was never counted. */
export interface Origin {
  readonly space: Space
  readonly index: bigint
  readonly isRelaxed?: boolean
}

/** A failing row of an endless space, on its way to the smallest that fails. */
export interface Draft extends Pick<Cursor, 'value'> {
  /** Offers smaller values, and is told of each whether it still fails. It becomes each that does. */
  shrink(): Generator<Pick<Cursor, 'value'>, void, boolean>
  /** Offers larger values in the same way, and stays as it is. Where the failure ends becomes part of its surroundings. */
  findEnds(): Generator<Pick<Cursor, 'value'>, void, boolean>
  /** A space that can be counted: its value at index 0, and a few other options at each of its choices. */
  surroundings(): Space
}

/** The spaces that the caller's functions have taken values from, such as those that a `flatMap` returned. */
export interface Borrowed {
  /** Those that have a say in the provenance. */
  readonly lenders: readonly Space[]
}

type Kind = 'list' | 'range' | 'atom' | 'product' | 'sum' | 'restriction' | 'conversion' | 'slice'

const NO_CAVEATS: readonly Caveat[] = []

/** A part of a space, with the path step that leads to it. */
export type Child = readonly [step: string, space: Space]

/**
 * The description of a finite, ordered set of values. Readers go by `structureOf`, not by `instanceof`,
 * because one space may hold parts from both the ESM and the CommonJS build.
 */
export abstract class Space {
  readonly kind: Kind = 'atom'
  /** The count, if known: from the start where it is arithmetic, otherwise after a scan. */
  size: bigint | undefined
  /** The sort that all values have, if known. */
  sort: Sort | undefined
  opacity: number = Opacity.clear
  /** Two `named` entries in it might give the same value, or two of its values have one key. Only calls can tell. */
  hasNamed = false
  /** Some part of it is derived only when a row reaches it, so it can be neither counted nor searched. */
  isOnDemand = false
  /** As far as its parts say. `provenanceOf` adds what only running the caller's functions has shown. */
  provenance: number = Provenance.unknown
  /** For a space whose values come from the caller's functions. A copy with more caveats has the same one. */
  readonly borrowed?: Borrowed
  /** Levels of nesting below this one. */
  depth = 0
  /** How many parts the largest value has. */
  weight = 1
  /** The size that all its values have, in the sense of `bySize`, if that is known. */
  valueSize: number | undefined
  caveats: readonly Caveat[] = NO_CAVEATS
  /** What to tell whoever runs it and finds no value, where filters and bounds are not the cause. */
  whyEmpty?: string

  /** A cursor at `start`, which is 0 or a valid index; `undefined` if the space is empty. Opening at 0 never counts. */
  abstract open(start: bigint, opener: Opener): Cursor | undefined

  abstract indexOf(value: unknown): bigint | undefined

  /** The parts as they were declared. */
  children(): readonly Child[] {
    return []
  }

  /** The parts that its values really come from. */
  sources(): readonly Child[] {
    return this.children()
  }

  /** For a space that takes values from another by position: where the value at an index came from. */
  originOf?(index: bigint): Origin

  /** For rows drawn from a schema with no end: the one at an index, in a form that can be made smaller. */
  draftAt?(index: bigint): Draft

  /** Lines that the report of a failure adds for a value, such as the actions that lead to a state. */
  notesOn?(value: unknown): readonly string[]

  /** Whether its values are found as they are asked for, so that there may be no end to them. */
  isSearching?(): boolean

  /** For `make` with a `key`: what tells its values apart. */
  keyOf?(value: unknown): unknown

  has(value: unknown): boolean {
    return this.indexOf(value) !== undefined
  }

  count(): bigint {
    this.size ??= this.measure()
    return this.size
  }

  /** Finds the count of a space that does not know its `size` from the start. */
  protected measure(): bigint {
    return 0n
  }

  /** Takes on the traits of the parts, `levels` above the deepest. */
  protected inherit(parts: readonly Space[], opacity: number = Opacity.clear, levels = 1): void {
    this.opacity = opacity
    this.provenance = Provenance.whole
    for (const part of parts) {
      this.opacity = Math.max(this.opacity, part.opacity)
      this.hasNamed ||= part.hasNamed
      this.isOnDemand ||= part.isOnDemand
      this.provenance = Math.max(this.provenance, part.provenance)
      this.depth = Math.max(this.depth, part.depth + levels)
      this.weight = Math.max(this.weight, part.weight)
    }
  }
}

export const isDrawn = ({ provenance }: Space): boolean => provenance >= Provenance.drawn

/** Cursors that need no generated code and honour a `View`. */
export const openPlain: Opener = (space, start) => space.open(start, openPlain)

/** Opens a space that is known to have a value at `start`. */
export function openAt(space: Space, start: bigint, opener: Opener = openPlain): Cursor {
  const cursor = opener(space, start)
  if (!cursor) throw changedBetweenPasses()
  return cursor
}

export function valueAt(space: Space, index: bigint | number, view?: View): unknown {
  return openAt(space, BigInt(index)).value(view)
}

/** A space and all its parts, at any depth. */
export function spacesIn(root: Space): Iterable<Space> {
  const spaces = new Set([root])
  for (const space of spaces) for (const [, part] of space.children()) spaces.add(part)
  return spaces
}

/** A space, and those that it merely takes some values of. */
export function* wrappedBy(outer: Space, throughMaps: boolean): Iterable<Space> {
  for (let space: Space | undefined = outer; space; ) {
    yield space
    const [only, other]: readonly Child[] = space.children()
    const isWrapper: boolean =
      only?.[0] === '' && !other && (space.opacity < Opacity.opaque || (throughMaps && space.kind !== 'atom'))
    space = isWrapper ? only[1] : undefined
  }
}
