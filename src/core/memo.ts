/** `compute`, run once for each object. Spaces share their parts, so a reader without this can take exponential time. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>()
  return (key) => {
    const known = results.get(key)
    if (known !== undefined || results.has(key)) return known as V
    const result = compute(key)
    results.set(key, result)
    return result
  }
}

/** `compute`, run on first use. */
export function once<V>(compute: () => V): () => V {
  let result: [V] | undefined
  return () => {
    result ??= [compute()]
    return result[0]
  }
}

/** Keeps the answer for each place and value until the outermost call ends, as the value may change after that. */
export function oncePerSearch<V>(): (place: object, value: unknown, search: () => V) => V {
  let answersAt: ((place: object) => Map<unknown, V>) | undefined
  return (place, value, search) => {
    if (answersAt && typeof value === 'object') {
      const answers = answersAt(place)
      if (!answers.has(value)) answers.set(value, search())
      return answers.get(value) as V
    }
    const outer = answersAt
    answersAt ??= memoize(() => new Map())
    try {
      return search()
    } finally {
      answersAt = outer
    }
  }
}

/** Gives what `make` gave the first time for an owner and a key. One key must always stand for one type. */
export function memoryByKey(): <V>(owner: object, key: string | number, make: () => V) => V {
  const memoryOf = memoize((_: object) => new Map<string | number, unknown>())
  return <V>(owner: object, key: string | number, make: () => V): V => {
    const known = memoryOf(owner)
    if (!known.has(key)) known.set(key, make())
    return known.get(key) as V
  }
}
