// The styles in which OpenAPI writes a named value. For `color` as ['blue', 'black']:
//
//   matrix   ;color=blue,black      label   .blue,black      simple   blue,black
//   form     color=blue,black       and exploded, color=blue&color=black

import { absent } from '../core/values/markers.js'
import { isObject, isPlainObject } from '../core/values/plain-data.js'
import { contentsIn } from '../core/values/substitute.js'
import type { ParameterPlace } from './input.js'

export interface Styled {
  readonly name: string
  readonly style: string
  readonly explode: boolean
  /** Writes a name, a key or a value so that it holds none of the marks of its place. */
  readonly encode: (text: string) => string
}

export const STYLES: Readonly<Record<ParameterPlace, readonly string[]>> = {
  path: ['simple', 'label', 'matrix'],
  query: ['form', 'spaceDelimited', 'pipeDelimited', 'deepObject'],
  header: ['simple'],
  cookie: ['form'],
}

const DELIMITERS: Readonly<Record<string, string>> = { spaceDelimited: ' ', pipeDelimited: '|' }

export const percentEncoded = (text: string): string =>
  encodeURIComponent(text).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)

/** For `allowReserved`. The marks that would end the value, add a parameter or be read as a space stay encoded. */
export const keepingReserved = (text: string): string =>
  percentEncoded(text).replace(/%(3A|2F|3F|40|21|24|28|29|2A|2C|3B)/g, decodeURIComponent)

const isScalar = (value: unknown): boolean => ['string', 'number', 'boolean'].includes(typeof value)

/** `String` gives 1e+21, which few servers read as an integer. */
export const scalarText = (value: unknown): string =>
  String(Number.isInteger(value) && String(value).includes('e') ? BigInt(Number(value)) : value)

/** The name of a nested value, in brackets as forms have it. Only `deepObject` can say more than one level. */
function deepPairs(name: string, value: unknown): [string, unknown][] {
  return isObject(value)
    ? Object.entries(value).flatMap(([key, part]) => deepPairs(`${name}[${key}]`, part))
    : [[name, value]]
}

/** The `name=value` pairs of a query, a cookie, a form or a matrix. */
export function pairsOf({ name, style, explode, encode }: Styled, value: unknown): string[] {
  const pair = (key: string, part: unknown): string => `${percentEncoded(key)}=${encode(scalarText(part))}`
  if (style === 'deepObject') return deepPairs(name, value).map(([key, part]) => pair(key, part))
  if (!isObject(value)) return [pair(name, value)]
  if (explode) return Object.entries(value).map(([key, part]) => pair(Array.isArray(value) ? name : key, part))
  const delimiter = style in DELIMITERS ? percentEncoded(DELIMITERS[style]) : ','
  return [`${percentEncoded(name)}=${itemsOf(value).map(encode).join(delimiter)}`]
}

const itemsOf = (value: unknown): string[] =>
  (isPlainObject(value) ? Object.entries(value).flat() : [value].flat()).map(scalarText)

/** The text of a path segment or a header. */
export function styledText(styled: Styled, value: unknown): string {
  const { style, explode, encode } = styled
  if (style === 'matrix')
    return pairsOf(styled, value)
      .map((pair) => `;${pair.replace(/=$/, '')}`)
      .join('')
  const items =
    explode && isPlainObject(value)
      ? Object.entries(value).map((entry) => entry.map(scalarText).map(encode).join('='))
      : itemsOf(value).map(encode)
  return style === 'label' ? `.${items.join(explode ? '.' : ',')}` : items.join(',')
}

/** What stands between the items of a list. A server may well decode before it splits, so no item may hold it. */
export function delimiterOf({ style, explode }: Styled): string | undefined {
  if (style === 'deepObject' || (explode && style !== 'simple' && style !== 'label' && style !== 'matrix'))
    return undefined
  if (explode && style !== 'simple') return style === 'label' ? '.' : ';'
  return DELIMITERS[style] ?? ','
}

export const isWellFormed = (text: string): boolean => !/\p{Cs}/u.test(text)

/** Whether a value can be written in a style and read back. Text has no `null`, and no empty list or object. */
export function canBeStyled(styled: Styled, value: unknown): boolean {
  if (!isObject(value)) return isScalar(value) && isWellFormed(String(value))
  const isDeep = styled.style === 'deepObject'
  const delimiter = delimiterOf(styled)
  const isItem = (text: string): boolean =>
    isWellFormed(text) && (delimiter === undefined || (text !== '' && !text.includes(delimiter)))
  // A key that is a numeral would be read as the index of a list.
  const isKey = (key: string): boolean =>
    key !== '' && isItem(key) && !(isDeep ? /[[\]]|^\d+$/ : /=/).test(key) && !(key in {})
  const isPart = (part: unknown): boolean =>
    isDeep ? canBeStyled(styled, part) : isScalar(part) && isItem(scalarText(part))
  const parts = contentsIn(value)
  return parts.length > 0 && parts.every(isPart) && (Array.isArray(value) || Object.keys(value).every(isKey))
}

/** A value without the parts that text has no way to write. */
export function pruned(value: unknown): unknown {
  if (!isObject(value)) return value === null ? absent : value
  const entries = Object.entries(value)
    .map(([key, part]): [string, unknown] => [key, pruned(part)])
    .filter(([, part]) => part !== absent)
  if (entries.length === 0) return absent
  return Array.isArray(value) ? entries.map(([, part]) => part) : Object.fromEntries(entries)
}

const NUMERAL = /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i

/** Every value that a server might take this one for, once it is text. */
export function readingsOf(value: unknown, delimiter = ','): unknown[] {
  if (Array.isArray(value))
    return [
      value,
      ...(value.length === 1 ? readingsOf(value[0]) : []),
      value.map((item) => (isScalar(item) ? scalarText(item) : item)).join(delimiter),
    ]
  // In a form, an object travels as JSON.
  if (!isScalar(value)) return isObject(value) ? [value, JSON.stringify(value)] : [value]
  const typed = (text: string): unknown =>
    NUMERAL.test(text) ? Number(text) : text === 'true' || text === 'false' ? text === 'true' : text
  const text = scalarText(value)
  const items = text.split(delimiter)
  return [text, typed(text), [text], items, items.map(typed), ...(text === '' ? [null, []] : [])]
}
