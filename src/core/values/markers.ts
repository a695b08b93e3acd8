/**
 * Stands, in table rows and failure rules, for a key that a value does not have. It differs from `undefined`.
 * @example
 * truthTable(t.partial({ a: t.null }), () => 1).rows[0]?.[0] === absent // true
 */
export const absent: symbol = Symbol.for('exhaust-ts.absent')

const LABEL = Symbol.for('exhaust-ts.label')

/** Text that is shown as it is, in place of a value: the key of a `named` entry, for one. */
export class Label {
  readonly [LABEL] = true

  constructor(readonly text: string) {}

  toString(): string {
    return this.text
  }
}

export function isLabel(value: unknown): value is Label {
  return typeof value === 'object' && value !== null && LABEL in value
}

/** The key under which a function from `functionOf` gives its table of cases. */
export const CASES = Symbol.for('exhaust-ts.cases')

export type Cases = readonly (readonly [input: unknown, output: unknown])[]

export function casesOf(value: unknown): Cases | undefined {
  return typeof value === 'function' ? Reflect.get(value, CASES)?.() : undefined
}
