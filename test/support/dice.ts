/** A small seeded generator of our own, so that pinned subjects do not move when a test library does. */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1)
  const below = (bound) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0
    return Math.floor(((state >>> 0) / 2 ** 32) * bound)
  }
  const pick = (items) => items[below(items.length)]
  const some = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, (_, i) => make(i))
  const shuffled = (items) =>
    items
      .map((item) => [below(1000), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item)
  return { below, pick, some, shuffled }
}
