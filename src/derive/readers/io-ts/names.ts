import { unlessThrown } from '../../../core/errors/errors.js'
import type { Declared } from '../../shapes/shape.js'

/** A longer name is that of a whole structure, and says little of the codec itself. */
const MAX_NAME = 20_000
const MAX_HINTS = 12
const MAX_NUMBERS = 240

/** What a name lets one guess: `"guest" | "admin"`, `string of length >= 80`, `matches "^[0-9]{11}$"`. */
export function guessesIn(fullName: string): Declared {
  const name = fullName.slice(0, MAX_NAME)
  const quoted = Array.from(name.matchAll(/"((?:[^"\\]|\\.)*)"|'([^']*)'/g), ([whole, double, single]) => ({
    raw: double ?? single,
    text: single ?? unlessThrown((): string => JSON.parse(whole)) ?? double,
  }))
  const between = (pattern: RegExp): string[] => name.match(pattern)?.slice(1, 2) ?? []
  const sources = [
    ...between(/(\^.*\$)/s),
    ...between(/\/(.+)\/[a-z]*(?:\W|$)/s),
    ...between(/pattern "(.*)"/s),
    ...quoted.flatMap(({ raw, text }) => (/[\\^$[\]{}*+?]/.test(raw) ? [raw, text] : [])),
  ]
  const numbers = Array.from(name.matchAll(/-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/g), ([digits]) => Number(digits)).filter(
    Number.isFinite,
  )
  return {
    examples: quoted.map(({ text }) => text),
    hints: {
      numbers: [...new Set(numbers.flatMap((number) => (number < 0 ? [number, -number] : number)))].slice(
        0,
        MAX_NUMBERS,
      ),
      patterns: [...new Set(sources)]
        .slice(0, MAX_HINTS)
        .flatMap((source) => unlessThrown(() => new RegExp(source, source.includes('\\p{') ? 'u' : '')) ?? []),
      words: [...new Set(name.match(/[\w-]+/g))].slice(0, MAX_HINTS),
    },
  }
}
