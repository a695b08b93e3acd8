/** `compute`, run once for each object. Spaces share their parts, so a reader without this can take exponential time. */
export function memoize<K extends object, V>(compute: (key: K) => V): (key: K) => V {
  const results = new WeakMap<K, V>()
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key))
    return results.get(key) as V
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
