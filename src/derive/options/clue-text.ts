// Clues as a text, which instrumented code carries with it. The library then needs no parser when the tests run.

import type { Clues } from './constants.js'
import type { Cut, Grammar } from './grammar.js'

/** A value that JSON lacks stands as `{ '#': kind, of }`. */
const KIND = '#'

export function textOfClues(clues: Clues): string {
  const grammars: Grammar[] = []
  // Grammars share their parts, and may hold themselves, so each is written once and referred to by its position.
  const positions = new Map<Grammar, number>()
  const refer = (grammar: Grammar): object => {
    if (!positions.has(grammar)) positions.set(grammar, grammars.push(grammar) - 1)
    return { [KIND]: 'grammar', of: positions.get(grammar) }
  }
  const ofCut = ({ kind, by, parts, each, counts }: Cut): object => ({
    ...{ kind, by, counts, each: refer(each) },
    parts: new Map(Array.from(parts, ([key, part]) => [key, refer(part)])),
  })
  const inputs = clues.grammars.map((input) => ({ ...input, grammar: refer(input.grammar) }))
  const table: object[] = []
  for (const { words, numbers, lengths, radix, cuts, spans, scan } of grammars)
    table.push({
      ...{ words, numbers, lengths, radix, cuts: cuts.map(ofCut) },
      spans: spans.map(({ from, to, grammar }) => ({ from, to, grammar: refer(grammar) })),
      scan: scan.map((item) => (typeof item === 'string' ? item : ofCut(item))),
    })
  return JSON.stringify({ table, clues: { ...clues, grammars: inputs } }, written)
}

function written(this: object, key: string, json: unknown): unknown {
  const value: unknown = Reflect.get(this, key)
  if (value instanceof Map || value instanceof Set)
    return { [KIND]: value instanceof Map ? 'Map' : 'Set', of: [...value] }
  if (value instanceof RegExp) return { [KIND]: 'RegExp', of: [value.source, value.flags] }
  if (value instanceof Date) return { [KIND]: 'Date', of: Number(value) }
  const isOdd = typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))
  return isOdd ? { [KIND]: typeof value, of: String(value) } : json
}

export function cluesOfText(text: string): Clues {
  const grammars: object[] = []
  const grammarAt = (position: number): object => {
    grammars[position] ??= {}
    return grammars[position]
  }
  const { table, clues } = JSON.parse(text, (_, json) => {
    const { [KIND]: kind, of } = Object(json)
    if (kind === 'grammar') return grammarAt(of)
    if (kind === 'Map' || kind === 'Set') return kind === 'Map' ? new Map(of) : new Set(of)
    if (kind === 'RegExp') return new RegExp(of[0], of[1])
    if (kind === 'Date') return new Date(of)
    return kind === 'bigint' ? BigInt(of) : kind === 'number' ? Number(of) : json
  })
  for (const [position, fields] of table.entries()) Object.assign(grammarAt(position), fields)
  return clues
}
