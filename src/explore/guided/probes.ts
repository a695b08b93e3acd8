// What instrumented code and a guided check agree on. The code imports nothing: they meet in one slot on `globalThis`.

export const SLOT = 'exhaust-ts.probes'

export interface Slot {
  /** Set while a guided check runs a case. */
  on: { enter(file: InstrumentedFile, counter: number): Probes } | null
}

export interface InstrumentedFile {
  readonly name: string
  /** For each counter: that of the function it lies in. A function's own counter names itself. */
  readonly functions: readonly number[]
  /** For each counter: the line of its branch, or 0 for one that only counts, as that of a loop does. */
  readonly lines: readonly number[]
  /** How many places report their operands. */
  readonly sites: number
  readonly clues: string
}

/** What a function calls as it goes. None of these may touch a value in a way that the code could notice. */
export interface Probes {
  hit(counter: number): void
  compare(site: number, left: unknown, right: unknown): void
  /** `table[key]`, `key in table`, `table.has(key)`, `table.includes(key)` and their like. */
  find(site: number, table: unknown, key: unknown): void
  /** `object.key`. */
  read(site: number, object: unknown, key: string): void
}

export function slot(): Slot {
  const key = Symbol.for(SLOT)
  if (!(key in globalThis)) Reflect.set(globalThis, key, { on: null })
  return Reflect.get(globalThis, key)
}
