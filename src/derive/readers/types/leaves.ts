// The types whose values cannot be listed, and the JSDoc tags that narrow them.

import { badArgument } from '../../../core/errors/arguments.js'
import { unlessThrown } from '../../../core/errors/errors.js'
import type { Sort } from '../../../core/values/plain-data.js'
import { hasIdentity, isDate } from '../../../core/values/plain-data.js'
import type { Test } from '../../leaves/leaves.js'
import { mergeDeclared } from '../../shapes/declared.js'
import { anyOf } from '../../shapes/nodes.js'
import type { Candidate, Declared, Form, Lengths } from '../../shapes/shape.js'
import type { Hole, Primitive, Tags } from './graph.js'

/** Those of ajv-formats. They are handed in, so that the main entry point need not load them. */
export type Formats = Readonly<Record<string, unknown>>

export function hasSort(value: unknown, of: Primitive | 'object' | 'unknown'): boolean {
  return of === 'unknown' || (of === 'object' ? hasIdentity(value) : typeof value === of)
}

function sampled(admits: ((sort: Sort) => boolean) | undefined, test: Test, declared?: Declared): Form {
  const candidatesFrom = (value: unknown): Candidate[] => (test(value) ? [{ value, owned: false }] : [])
  return { kind: 'sampled', admits, candidatesFrom, declared, isFullyDeclared: true }
}

function numberIn(tags: Tags, tag: string): number | undefined {
  if (tags[tag] === undefined) return undefined
  const number = Number(tags[tag].split(/\s/)[0] || Number.NaN)
  if (Number.isNaN(number)) throw badArgument(`The JSDoc tag @${tag}`, 'followed by a number', tags[tag])
  return number
}

export const lengthsOfItems = (tags: Tags): Lengths => ({
  minLength: numberIn(tags, 'minItems'),
  maxLength: numberIn(tags, 'maxItems'),
})

function patternIn({ pattern }: Tags): RegExp[] {
  if (pattern === undefined) return []
  const compiled = unlessThrown(() => new RegExp(pattern, 'u')) ?? unlessThrown(() => new RegExp(pattern))
  if (!compiled) throw badArgument('The JSDoc tag @pattern', 'followed by a regular expression', pattern)
  return [compiled]
}

/** As in JSON Schema, a format that is not known, or is for another type, asks nothing. */
function hasFormat(value: string | number, format: unknown): boolean {
  const { type = 'string', validate = format } = Object(format)
  if (type !== typeof value) return true
  return validate instanceof RegExp ? validate.test(String(value)) : typeof validate !== 'function' || validate(value)
}

export type Rules = ReturnType<typeof rulesOf>

/** What the tags ask of numbers and of strings. They say nothing of other values. */
export function rulesOf(tags: Tags, formats: Formats): { number: Declared; string: Declared; test: Test } {
  const [min, max, minLength, maxLength] = ['minimum', 'maximum', 'minLength', 'maxLength'].map((tag) =>
    numberIn(tags, tag),
  )
  const isInteger = /^integer\b/.test(tags.asType ?? '')
  const patterns = patternIn(tags)
  const format = tags.format?.split(/\s/)[0]
  const judge = format !== undefined && Object.hasOwn(formats, format) ? formats[format] : true
  const isWithin = (size: number | bigint, low = -Infinity, high = Infinity): boolean => size >= low && size <= high
  const test: Test = (value) => {
    if (typeof value === 'bigint') return isWithin(value, min, max)
    if (typeof value === 'number')
      return isWithin(value, min, max) && (!isInteger || Number.isInteger(value)) && hasFormat(value, judge)
    if (typeof value !== 'string') return true
    const hasLength = (minLength ?? maxLength) === undefined || isWithin([...value].length, minLength, maxLength)
    return hasLength && patterns.every((pattern) => pattern.test(value)) && hasFormat(value, judge)
  }
  return {
    number: { min, max, isInteger },
    string: { minLength, maxLength, patterns, formats: format ? [format] : [] },
    test,
  }
}

export function anyLeaf(of: Primitive | 'object' | 'unknown', rules: Rules): Form {
  if (of === 'unknown') return anyOf(() => true)
  if (of === 'object') return anyOf((sort) => sort === 'object' || sort === 'array')
  // As with Zod, a number is finite.
  const test: Test = (value) => typeof value === of && (of !== 'number' || Number.isFinite(value)) && rules.test(value)
  return sampled((sort) => sort === of, test, of === 'string' ? rules.string : rules.number)
}

export function builtInLeaf(name: string): Form {
  if (name === 'Date')
    return sampled(
      (sort) => sort === 'Date',
      (value) => isDate(value) && !Number.isNaN(Number(value)),
    )
  const Class: unknown = Reflect.get(globalThis, name)
  return sampled(undefined, (value) => typeof Class === 'function' && value instanceof Class)
}

const ANY_TEXT = '[\\s\\S]*'

const HOLES: Readonly<Record<Hole, { readonly usual: string; takes(text: string): boolean }>> = {
  string: { usual: ANY_TEXT, takes: () => true },
  number: { usual: '-?\\d+(?:\\.\\d+)?', takes: (text) => text !== '' && Number.isFinite(Number(text)) },
  bigint: { usual: '-?(?:0|[1-9]\\d*)', takes: (text) => /^-?(0|[1-9]\d*)$/.test(text) },
  Uppercase: { usual: '[^a-z]*', takes: (text) => text === text.toUpperCase() },
  Lowercase: { usual: '[^A-Z]*', takes: (text) => text === text.toLowerCase() },
  Capitalize: { usual: `(?:[^a-z]${ANY_TEXT})?`, takes: (text) => text.charAt(0) === text.charAt(0).toUpperCase() },
  Uncapitalize: { usual: `(?:[^A-Z]${ANY_TEXT})?`, takes: (text) => text.charAt(0) === text.charAt(0).toLowerCase() },
}

/** The compiler does not backtrack: a hole ends where the next text first occurs, or after one character if that is empty. */
function fitsTemplate(value: string, texts: readonly string[], holes: readonly Hole[]): boolean {
  const [head, tail] = [texts[0], texts[holes.length]]
  if (value.length < head.length + tail.length || !value.startsWith(head) || !value.endsWith(tail)) return false
  let rest = value.slice(head.length, value.length - tail.length)
  return holes.every((hole, i) => {
    const next = texts[i + 1]
    const end =
      i === holes.length - 1 ? rest.length : next === '' && rest !== '' ? 1 : next === '' ? -1 : rest.indexOf(next)
    const piece = rest.slice(0, end)
    rest = rest.slice(end + next.length)
    return end >= 0 && HOLES[hole].takes(piece)
  })
}

export function textLeaf(texts: readonly string[], holes: readonly Hole[], rules: Rules): Form {
  const escaped = texts.map((text) => text.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&'))
  const pattern = new RegExp(`^${escaped.map((text, i) => text + (HOLES[holes[i]]?.usual ?? '')).join('')}$`)
  const test: Test = (value) => typeof value === 'string' && fitsTemplate(value, texts, holes) && rules.test(value)
  return sampled((sort) => sort === 'string', test, mergeDeclared([{ patterns: [pattern] }, rules.string]))
}
