import { mayHave } from '../overlap/may-overlap.js'
import { subtract } from '../overlap/subtract.js'
import { unionOf } from '../overlap/union.js'
import { afterReading } from './deferred.js'
import { List } from './list.js'
import { Mapped } from './mapped.js'
import { Opacity, type Space } from './space.js'

/** The values of `space` as a Set or Map holds them: it turns -0 into 0. */
export function ownKeys(space: Space): Space {
  if (!mayHave(space, -0)) return space
  if (space.opacity === Opacity.opaque) return new Mapped(space, (key) => (key === 0 ? 0 : key))
  return afterReading([space], () =>
    space.has(-0) ? unionOf([subtract(space, [new List([-0])]), new List([0])]) : space,
  )
}
