/** An object that has `value` at every key that is asked for, but those that are `known`. */
export function everywhere(value: unknown, keysRead: Set<string>, known: object = {}): object {
  const get = (_: object, key: string | symbol): unknown => {
    if (typeof key === 'symbol' || key in known) return Reflect.get(known, key)
    keysRead.add(key)
    return value
  }
  return new Proxy({}, { get })
}
