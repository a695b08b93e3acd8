// What can be learnt of a codec that gives nothing away in its errors, by watching what it does with an input.

import { unlessThrown } from '../../../core/errors/errors.js'
import { Random } from '../../../core/numbers/random.js'
import { ValueMap } from '../../../core/values/value-map.js'
import { isEmptyValue } from '../../leaves/opaque.js'
import { everywhere } from '../spies.js'
import { type Codec, decodedBy } from './codec.js'
import { keysLookedUpBy, PROBE_KEY } from './looked-up-keys.js'
import { guessesIn } from './names.js'

const BLIND_TRIES = 3000
const MOST_FOUND = 6
const FILLERS: readonly unknown[] = [0, 1, 'a', true, null, [], {}]

/** Objects, or arrays of one, with random values at the keys that a hand-written decoder reads, which it takes. */
export function inputsFoundBlindly(codec: Codec): unknown[] {
  const random = new Random(0)

  return [(object: object) => object, (object: object) => [object]].flatMap((wrap) => {
    const keys = new Set<string>()
    const words = [
      ...keysLookedUpBy(codec, wrap(everywhere(PROBE_KEY, keys))),
      ...(guessesIn(String(codec.name)).examples ?? []),
    ]
    const found = new ValueMap<number>()
    const inputs: unknown[] = []
    for (let tries = 0; keys.size > 0 && tries < BLIND_TRIES && inputs.length < MOST_FOUND; tries++) {
      const draw = (): unknown => random.pick(words.length > 0 && random.below(keys.size) === 0 ? words : FILLERS)
      const object = Object.fromEntries(Array.from(keys, (key) => [key, draw()]))
      // A decoder that stops at the first wrong key reads the next only now.
      const watched = new Proxy(object, {
        get: (_, key) =>
          Object.hasOwn(object, key) ? Reflect.get(object, key) : Reflect.get(everywhere(undefined, keys), key),
      })
      unlessThrown(() => codec.decode(wrap(watched)))
      const [output] = decodedBy(codec, wrap(object))
      if (!isEmptyValue(output) && found.getOrInsert(output, tries) === tries) inputs.push(wrap(object))
    }
    return inputs
  })
}
