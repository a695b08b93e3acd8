// What operators, templates and the built-in functions do with the values that are being followed.

import { unlessThrown } from '../../core/errors/errors.js'
import { isRegExp } from '../../core/values/plain-data.js'
import { Parts, Size, Text } from './texts.js'
import { itemsAt, itemsOf, only, Position, Table, type Value } from './values.js'

/** The values of each argument of a call, or of each operand. */
export type Arguments = readonly (readonly Value[])[]

const ARITHMETIC = /^([-*/%]|\*\*)$/
const READS_NUMBER = /^(Number|BigInt|(Number\.)?parse(Int|Float)|Math\.\w+)$/
const MAKES_TABLE = /^(Map|Object\.(create|fromEntries))$/

const DECIMAL = 10
const OTHER_RADIXES = [2, 8, 16, 36]

/** A longer text is not put together. Names that each double another would make one of any length. */
export const MAX_ASSEMBLED = 10_000

/** The text that some pieces make, if each is known to be one constant. */
export function joined(pieces: Arguments, separator = ''): string[] {
  const texts = pieces.flatMap(([value, other]) => (other === undefined && isWritable(value) ? String(value) : []))
  const length = texts.reduce((total, text) => total + text.length + separator.length, 0)
  return texts.length === pieces.length && length <= MAX_ASSEMBLED ? [texts.join(separator)] : []
}

const isWritable = (value: unknown): boolean => typeof value === 'string' || typeof value === 'number'

function readAsNumbers(values: readonly Value[], radix = DECIMAL): Text[] {
  const texts = only(Text, values)
  for (const text of texts) text.radix ??= radix
  return texts
}

/** A unary operator has only a `right`. */
export function resultOfOperator(
  operator: string,
  left: readonly Value[] | undefined,
  right: readonly Value[],
): Value[] {
  if (!left) return operator === '+' || operator === '-' ? readAsNumbers(right) : []
  const operands = [...left, ...right]
  if (ARITHMETIC.test(operator)) readAsNumbers(operands)
  if (operator === '-' && only(Size, left).length > 0)
    return right.flatMap((each) => (typeof each === 'number' ? -each : []))
  const positions = operator === '+' || operator === '-' ? only(Position, operands) : []
  if (operator !== '+' || !operands.some((each) => typeof each === 'string')) return positions
  return [...joined([left, right]), ...(operands.includes('') ? only(Text, operands) : [])]
}

/** What a built-in function gives, or `undefined` if it is not one of those that matter here. */
export function resultOfFunction(name: string, [first = [], second = []]: Arguments): Value[] | undefined {
  if (READS_NUMBER.test(name))
    return readAsNumbers(
      first,
      name.endsWith('parseInt') ? OTHER_RADIXES.find((radix) => second.includes(radix)) : undefined,
    )
  if (name === 'RegExp')
    return joined([first]).flatMap((source) => unlessThrown(() => new RegExp(source, joined([second])[0])) ?? [])
  if (!MAKES_TABLE.test(name)) return undefined
  const table = new Table()
  for (const entry of itemsOf(first)) table.set(itemsAt([entry], 0), itemsAt([entry], 1))
  return [table]
}

/** What reading a key gives. */
export function valuesUnder(key: string, owner: Value): Value[] {
  if (owner instanceof Text) return key === 'length' ? [new Size(owner.lengths)] : owner.field(key)
  if (owner instanceof Table) return owner.get(key)
  if (owner instanceof Parts) {
    if (key === 'length') return [new Size(owner.cut.counts, owner.offset)]
    return owner.cut.kind === 'match' ? [key === 'groups' ? owner : owner.at(key)] : []
  }
  if (key === 'length' && typeof owner === 'string') return [owner.length]
  return key === 'source' && isRegExp(owner) ? [owner.source] : []
}
