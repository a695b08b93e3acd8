// Parts that only change together cannot be told apart by reruns: the fields of one listed object, or two that a filter
// ties. Under `a + b === 9`, failing for b in 5..9 is also failing for a in 0..4. What the property reads can tell.

import { isWithin, keyStep } from '../../core/values/path.js'
import { isPlainObject } from '../../core/values/plain-data.js'
import type { Input } from '../job.js'

/** An input that notes which paths of its value are looked at. */
export class Reads implements Input {
  readonly hasProxies = true
  private readonly paths = new Set<string>()
  /** The containers whose length or keys were read, each with the paths of all that it has. */
  private readonly listed = new Map<string, readonly string[]>()

  constructor(private readonly input: Input) {}

  value(): unknown {
    return this.watched(this.input.value(), '')
  }

  valueInParts(onPart: (part: unknown) => void): unknown {
    const value = this.input.value()
    onPart(value)
    return this.watched(value, '')
  }

  has(steps: string): boolean {
    return steps === '' || this.paths.has(steps) || this.isSeenToLack(steps)
  }

  /** A length of 2 also says that there is no third element. */
  private isSeenToLack(steps: string): boolean {
    const isBelow = (outer: string): boolean => isWithin(steps, outer)
    return [...this.listed].some(([container, parts]) => isBelow(container) && !parts.some(isBelow))
  }

  private watched(value: unknown, steps: string): unknown {
    const isArray = Array.isArray(value)
    if (!isArray && !isPlainObject(value)) return value
    const stepsTo = (key: string): string => steps + (isArray ? `[${key}]` : keyStep(key))
    // The proxy has a copy behind it, as that of a frozen object could not give proxies for its parts.
    const twin = isArray ? [...value] : Object.setPrototypeOf({ ...value }, Object.getPrototypeOf(value))
    const keys = Object.keys(twin)
    const unread = new Set(keys)
    const look = (key: string | symbol): void => {
      if (typeof key === 'symbol') return
      this.paths.add(stepsTo(key))
      if (isArray && key === 'length') lookAtAll()
      if (unread.delete(key) && Object.hasOwn(twin, key)) Reflect.set(twin, key, this.watched(twin[key], stepsTo(key)))
    }
    const lookAtAll = (): void => {
      if (this.listed.has(steps)) return
      this.listed.set(steps, keys.map(stepsTo))
      keys.forEach(look)
    }
    return new Proxy(twin, {
      get(target, key, receiver) {
        look(key)
        return Reflect.get(target, key, receiver)
      },
      has(target, key) {
        look(key)
        return Reflect.has(target, key)
      },
      getOwnPropertyDescriptor(target, key) {
        look(key)
        return Reflect.getOwnPropertyDescriptor(target, key)
      },
      ownKeys(target) {
        lookAtAll()
        return Reflect.ownKeys(target)
      },
    })
  }
}
