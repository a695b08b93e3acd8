// Reads the provenance of a whole space. Its parts say most of it from the start, and the rest shows as the caller's
// functions run: `flatMap` cannot know what it will be given.

import { type Caveat, Provenance, provenanceUnder, withCaveats } from './provenance.js'
import { type Borrowed, type Child, Opacity, type Space } from './space.js'

/** Keeps only the weakest lender and the latest, which may yet turn out weaker as its own functions run. */
export class Lenders implements Borrowed {
  private weakest: Space | undefined
  private latest: Space | undefined

  get lenders(): Space[] {
    return [this.weakest, this.latest].filter((lender) => lender !== undefined)
  }

  add(lender: Space | undefined): void {
    const { weakest, latest } = this
    if (!lender || lender === latest) return
    if (latest && provenanceOf(latest) > (weakest ? provenanceOf(weakest) : Provenance.whole)) this.weakest = latest
    this.latest = lender
  }
}

/** Where the values of `root` that have been made so far came from. Rows that were borrowed cannot be traced back. */
export function provenanceOf(root: Space): number {
  if (root.opacity === Opacity.clear) return root.provenance
  let weakest: number = Provenance.whole
  const spaces = new Set([root])
  for (const space of spaces) {
    const borrowed = Math.max(Provenance.whole, ...(space.borrowed?.lenders.map(provenanceOf) ?? []))
    weakest = Math.max(weakest, space.provenance, borrowed === Provenance.drawn ? Provenance.unknown : borrowed)
    if (space.opacity !== Opacity.clear) for (const [, part] of space.sources()) spaces.add(part)
  }
  return weakest
}

/** A space that is shared at each level has very many paths. Past so many, a part is noted at its first alone. */
const MOST_PATHS = 10_000

/** The parts that were sampled, bounded or guessed, at each path that leads to one. */
export function narrowingsIn(root: Space): [steps: string, caveat: Caveat][] {
  const places: Child[] = [['', root]]
  const pathsTo = new Map<Space, Set<string>>()
  for (const [steps, space] of places) {
    const borrowed = space.borrowed?.lenders.map((lender): Child => ['', lender]) ?? []
    for (const [step, part] of [...space.sources(), ...borrowed]) {
      const paths = pathsTo.get(part) ?? new Set()
      if (paths.has(steps + step) || (paths.size > 0 && places.length > MOST_PATHS)) continue
      pathsTo.set(part, paths.add(steps + step))
      places.push([steps + step, part])
    }
  }
  return places
    .flatMap(([steps, { caveats }]) => caveats.map((caveat): [string, Caveat] => [steps, caveat]))
    .filter(([, caveat]) => provenanceUnder(caveat) === Provenance.narrowed)
}

/** For a space made from values that were read out of `source` at once, such as the items of a permutation. */
export function madeFrom(source: Space | undefined, space: Space): Space {
  const provenance = source ? provenanceOf(source) : Provenance.whole
  if (provenance === Provenance.whole) return space
  return withCaveats(space, [{ kind: provenance === Provenance.narrowed ? 'narrowed' : 'untraced' }])
}
