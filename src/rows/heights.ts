// How deep a value has to be, filters aside. A draw takes only options that can end in time, so it always ends.

import { memoize } from '../core/memo.js'
import type { Place, PlaceRole } from './place.js'

/** The heights that are tried in turn. */
const HEIGHTS = [0, 1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 128, 256]
export const MAX_HEIGHT = Math.max(...HEIGHTS)

/** For each role: the greatest height known to be too low, and the least known to be enough. */
const known = memoize((_: PlaceRole) => ({ tooLow: -1, enough: Number.POSITIVE_INFINITY }))

/** Whether some value at a place has no more than `height` containers inside each other. */
export function fitsIn(place: Place, height: number): boolean {
  place.heights ??= known(place.role)
  const bounds = place.heights
  if (height >= bounds.enough) return true
  if (height <= bounds.tooLow) return false
  // It counts as too low meanwhile, as a union that holds itself with no container in between adds no value.
  const { tooLow } = bounds
  bounds.tooLow = height
  if (!partsFit(place, height)) return false
  bounds.tooLow = tooLow
  bounds.enough = Math.min(bounds.enough, height)
  return true
}

function partsFit(place: Place, height: number): boolean {
  const { role } = place
  switch (role.kind) {
    case 'none':
      return false
    case 'leaf':
    case 'index':
      return true
    case 'sum':
    case 'recursion':
    case 'restriction':
    case 'conversion':
      return place.children.some((child) => fitsIn(child, height))
    case 'product':
      return height > 0 && place.children.every((child) => fitsIn(child, height - 1))
    case 'array':
      return height > 0 && place.children.slice(0, role.space.lengths.min).every((child) => fitsIn(child, height - 1))
  }
}

/** About the least height of a value at a place; `undefined` if it has no finite value. */
export function heightOf(place: Place): number | undefined {
  for (let i = 0; i < HEIGHTS.length; i++) if (fitsIn(place, HEIGHTS[i])) return HEIGHTS[i]
  return undefined
}
