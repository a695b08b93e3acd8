// Two values can be the same, and a program can still tell them apart: `{ a: 1, b: 1 }` and `{ b: 1, a: 1 }`. A search of
// states keeps one of them and notes the others, so that whatever is asked of the one can be asked of those too.

import { type Cursor, type Space, spacesIn } from './space.js'

type Maker = Pick<Cursor, 'value'>

/** A value, with a lookalike in the place of one of its states. */
export interface Lookalike extends Maker {
  /** The error for a function, such as "The property", that answers otherwise for it. */
  toldApartBy(who: string): Error
  /** Keeps a report on the search from saying "exactly". */
  doubt(): void
}

export interface WithLookalikes {
  readonly hasLookalikes: boolean
  lookalikesOf(value: Maker): Lookalike[]
}

const mayHaveLookalikes = (space: Space): space is Space & WithLookalikes => 'lookalikesOf' in space

/** `undefined` if the searches in a space have met none so far. */
export function lookalikesIn(root: Space): ((value: Maker) => Lookalike[]) | undefined {
  const searches = [...spacesIn(root)].filter(mayHaveLookalikes).filter(({ hasLookalikes }) => hasLookalikes)
  return searches.length > 0 ? (value) => searches.flatMap((search) => search.lookalikesOf(value)) : undefined
}
