// How the code takes a text apart, as `constantsIn` finds it. For
//
//   const [code, count] = line.split(':');  if (code.startsWith('AB') && Number(count) > 40) …
//
//   line ─ split by ":" ┬ 0 ─ span 0 to 2 ─ the word "AB"
//                       └ 1 ─ a numeral, compared with 40

export interface InputGrammar {
  /** The plain name of a parameter or a field. */
  readonly name: string
  /** It is a field, or no other function that was read calls its function. */
  readonly isOuter: boolean
  readonly grammar: Grammar
}

/** All that the code does with one text, on any of its branches. */
export interface Grammar {
  readonly words: ReadonlySet<string>
  readonly numbers: ReadonlySet<number>
  /** The numbers that its length is compared with. */
  readonly lengths: ReadonlySet<number>
  /** The base in which it is read as a number, if it is. */
  readonly radix: number | undefined
  readonly cuts: readonly Cut[]
  readonly spans: readonly Span[]
  /** Where the code reads it at a position that moves: what it looks for there, in the order of the code. */
  readonly scan: readonly (string | Cut)[]
}

/** A text as the pieces between a separator, or as the groups of a match. */
export interface Cut {
  readonly kind: 'split' | 'match'
  readonly by: string | RegExp
  /** By position, from the end if that is negative, or by the name of a group. */
  readonly parts: ReadonlyMap<number | string, Grammar>
  /** What a loop does with each part. */
  readonly each: Grammar
  /** The numbers that the count of its parts is compared with. */
  readonly counts: ReadonlySet<number>
}

/** The characters between two positions, as `slice` takes them. */
export interface Span {
  readonly from: number
  readonly to: number | undefined
  readonly grammar: Grammar
}
