import { Random } from '../../core/numbers/random.js'
import type { Declared } from '../shapes/shape.js'
import { around, endsOf, integersFrom } from './bisection.js'
import { type Edges, type Fits, NO_EDGES, those } from './edges.js'
import { EXAMPLES_BY_FORMAT, examplesOfFormat } from './formats.js'
import { NUMERALS, numberEdges } from './numbers.js'
import { aimsIn, hugeString, MAX_STRING, matchOf, matchOfLength } from './patterns.js'

const LENGTHS = [0, 1, 2, 3, 5, 8, 16, 32, 64, 128, 256, 1024, 4096].map(BigInt)

const SHORT_LENGTHS = [1, 2, 3, 5, 8, 16]

/** A larger number in a name is taken for no length. */
const MAX_LENGTH_TRIED = 100_000

/** Where nothing else fits: runs of digits, capitals, and what a password needs, of each length up to this. */
const FILLS = ['a', '1', 'A', 'aA1!']
const FINE_LENGTHS = 64n

/** How many matches are drawn at random, for a pattern whose assertions the plain ones break. */
const RANDOM_MATCHES = 200

const NOT_ASCII = 'é'
const DATE_FORMATS = 2

/** Makes a string of a given length. */
type Grower = (length: number) => string

const fill =
  (text: string): Grower =>
  (length) =>
    ''.padEnd(length, text)

/** The empty, a short and a non-ASCII string; the shortest and longest; a match of each alternative; an example of a format. */
export function stringEdges(fits: Fits, declared: Declared): Edges {
  const { minLength = 0, maxLength, formats = [], hints } = declared
  if (minLength > MAX_STRING) throw hugeString('The shortest allowed string')
  const isLength = (mark: number | undefined, most: number): boolean =>
    Number.isInteger(mark) && Number(mark) >= 0 && Number(mark) <= most
  const marks = [
    ...[minLength].filter((mark) => isLength(mark, MAX_LENGTH_TRIED)),
    ...[maxLength].filter((mark) => isLength(mark, MAX_STRING)),
    ...(hints?.numbers ?? []).filter((mark) => isLength(mark, MAX_LENGTH_TRIED)),
  ]
  const ladder = [...LENGTHS, ...[minLength, ...marks].flatMap((mark) => around(BigInt(mark ?? 0)))].filter(
    (length) => length >= 0n,
  )
  const patterns = [...(declared.patterns ?? []), ...(hints?.patterns ?? [])]
  const plainLengths = [...SHORT_LENGTHS, ...marks.map(Number)].filter((length) => length > 0)
  // One example stands for a format, but a boolean needs both.
  const fromFormat = (examples: readonly string[]): Edges =>
    examples.includes('true')
      ? those(examples, fits, 'format')
      : fromExample(examples, fits, marks.length > 1 ? ladder : [])

  // The searches run from the surest to the wildest. Stopping early also keeps long strings from a slow pattern.
  const searches: (() => Edges)[] = [
    () => fromExample(formats.flatMap(examplesOfFormat), fits, marks.length > 1 || minLength > 0 ? ladder : []),
    () => fromPatterns(patterns, fits, ladder),
    () => (plainLengths.some((length) => fits(fill('a')(length))) ? fromFill('a', fits, ladder) : NO_EDGES),
    () => fromExample(EXAMPLES_BY_FORMAT.slice(0, DATE_FORMATS).flat(), fits, []),
    () => (fits('1') || marks.length > 1 || fits('0') ? numberEdges(fits, { hints }, NUMERALS) : NO_EDGES),
    ...EXAMPLES_BY_FORMAT.map((examples) => () => fromFormat(examples)),
    ...FILLS.map((text) => () => fromFill(text, fits, [...ladder, ...integersFrom(0n, FINE_LENGTHS)])),
    () => numberEdges(fits, { hints }, NUMERALS),
    () => those(hints?.words ?? [], fits, 'name'),
  ]
  for (const search of searches) {
    const edges = search()
    if (edges.inside.some((text) => text !== '')) return withMisfits(edges, fits)
  }
  return those([''], fits, 'type')
}

function withMisfits(edges: Edges, fits: Fits): Edges {
  const sample = String(edges.inside.find((text) => text !== ''))
  const misfit = [
    'a'.repeat(sample.length),
    `${sample.slice(1)}!`,
    '!'.repeat(sample.length),
    ' '.repeat(sample.length),
  ].find((text) => !fits(text))
  const outside = [
    ...edges.outside,
    { input: '', reason: 'too short' },
    ...(misfit ? [{ input: misfit, reason: 'wrong format' }] : []),
  ]
  return { ...edges, inside: fits('') ? ['', ...edges.inside] : edges.inside, outside }
}

/** The shortest and the longest string that `grow` can make, and the steps past them. */
function lengthEdges(
  grow: Grower,
  fits: Fits,
  ladder: readonly bigint[],
): Pick<Edges, 'inside' | 'outside'> & { shortest?: number } {
  const test = (length: bigint): boolean => {
    const text = length >= 0n && length <= MAX_STRING ? grow(Number(length)) : undefined
    return text?.length === Number(length) && fits(text)
  }
  const { accepted, low = accepted[0], high } = endsOf(test, ladder)
  if (low === undefined) return NO_EDGES
  const [shortest, longest] = [grow(Number(low)), high === undefined ? undefined : grow(Number(high))]
  const outside = [{ input: shortest.slice(0, -1), reason: 'too short' }]
  if (longest) {
    const longer = grow(longest.length + 1)
    outside.push({
      input: longer.length > longest.length && !longer.startsWith('aa') ? longer : longest + longest.at(-1),
      reason: 'too long',
    })
  }
  const short = low === 0n && test(1n) ? [grow(1)] : []
  return { inside: [shortest, ...short, ...(longest === undefined ? [] : [longest])], outside, shortest: Number(low) }
}

function fromFill(text: string, fits: Fits, ladder: readonly bigint[]): Edges {
  const { inside, outside, shortest } = lengthEdges(fill(text), fits, ladder)
  if (shortest === undefined) return NO_EDGES
  const foreign = NOT_ASCII.padEnd(shortest, text)
  const isBounded = shortest > 0 || outside.length > 1
  return { inside: fits(foreign) ? [...inside, foreign] : inside, outside, foundBy: [isBounded ? 'probing' : 'type'] }
}

/** The first example that fits. With a `ladder`, it is also padded to the allowed lengths. */
function fromExample(examples: readonly string[], fits: Fits, ladder: readonly bigint[]): Edges {
  const example = examples.find((text) => fits(text))
  const [start] = example === undefined ? examples : [example]
  if (start === undefined) return NO_EDGES
  const grow: Grower = (length) => {
    if (start.includes('@')) return addressOfLength(start, length)
    return start.endsWith('/') ? start.padEnd(length, 'a') : start.padStart(length, 'a')
  }
  const { inside, outside } = lengthEdges(grow, fits, ladder.length > 0 ? [...ladder, BigInt(start.length)] : [])
  return {
    inside,
    outside: outside.slice(1),
    foundBy: ['format'],
    ...(inside.length === 0 && example !== undefined && { inside: [example] }),
  }
}

const MAX_LOCAL_PART = 64
const MAX_LABEL = 63

/** An e-mail address grows before its `@` as far as it may, and then by labels of its domain. */
function addressOfLength(address: string, length: number): string {
  const [name, domain] = address.split('@')
  const local = name.padStart(Math.min(length - domain.length - 1, MAX_LOCAL_PART), 'a')
  const labels = `.${'a'.repeat(MAX_LABEL - 1)}`
  const more = Math.max(length - local.length - 1 - domain.length, 0)
  // Filled from the right, so that the first letters join the domain's own first label.
  const added = `${labels.repeat(Math.ceil(more / MAX_LABEL) + 1)}.a`.slice(-more || Number.POSITIVE_INFINITY)
  return `${local}@${added.replace(/^\./, 'a')}${domain}`
}

function fromPatterns(patterns: readonly RegExp[], fits: Fits, ladder: readonly bigint[]): Edges {
  const found = patterns.map((pattern): Edges => {
    const ends = lengthEdges((length) => matchOfLength(pattern, length), fits, [
      ...ladder,
      BigInt(matchOf(pattern).length),
    ])
    const matches = aimsIn(pattern).flatMap(
      (through) =>
        [matchOf(pattern, { through }), matchOfLength(pattern, ends.shortest ?? 0, { through })].find((text) =>
          fits(text),
        ) ?? [],
    )
    const foreign = matchOfLength(pattern, Math.max(ends.shortest ?? 0, 1), { character: NOT_ASCII })
    return {
      inside: [...ends.inside, ...matches, ...(foreign.includes(NOT_ASCII) && fits(foreign) ? [foreign] : [])],
      outside: ends.outside,
      foundBy: ['pattern'],
    }
  })
  const direct = found.find(({ inside }) => inside.some((text) => text !== ''))
  if (direct || patterns.length === 0) return direct ?? NO_EDGES
  const [match] = mixedMatch(patterns, fits, ladder)
  if (match === undefined) return NO_EDGES
  const ends = lengthEdges((length) => resized(match, length, fits), fits, [...ladder, BigInt(match.length)])
  const outside =
    ends.inside.length === 0
      ? []
      : [
          { input: resized(match, Number(ends.shortest) - 1, fits), reason: 'too short', isLate: true },
          ...ends.outside
            .slice(1)
            .map(({ input, reason }) => ({ input: resized(match, String(input).length, fits), reason, isLate: true })),
        ]
  return { inside: [match, ...ends.inside], outside, foundBy: ['pattern'] }
}

/** `match` with more or fewer of one of its letters: where it has a run, or else the first that may be repeated. */
function resized(match: string, length: number, fits: Fits): string {
  const run = match.search(/(.)\1/)
  const mayRepeat = (letter: string, i: number): boolean => fits(match.slice(0, i) + letter + match.slice(i))
  const at = run >= 0 ? run : Math.max([...match].findIndex(mayRepeat), 0)
  const extra = length - match.length
  return match.slice(0, at) + (extra > 0 ? match.charAt(at).repeat(extra) + match.slice(at) : match.slice(at - extra))
}

/** For several patterns at once, or one with assertions: matches one after the other, and then random ones. */
function mixedMatch(patterns: readonly RegExp[], fits: Fits, ladder: readonly bigint[]): string[] {
  const place = ({ source }: RegExp): number => Number(source.endsWith('$')) - Number(source.startsWith('^'))
  const pieces = patterns.toSorted((a, b) => place(a) - place(b)).map((pattern) => matchOf(pattern))
  const [head, tail] = [pieces.slice(0, -1).join(''), pieces[pieces.length - 1]]
  const joined = [0n, ...ladder]
    .map((length) => head.padEnd(Number(length) - tail.length, 'a') + tail)
    .find((text) => fits(text))
  if (joined !== undefined) return [joined]
  const random = new Random(0)
  const short = ladder.filter((length) => length <= FINE_LENGTHS)
  for (let tries = 0; tries < RANDOM_MATCHES; tries++) {
    const pattern = patterns[tries % patterns.length]
    const text = matchOf(pattern, { random, extra: tries % 2 === 0 ? 0 : Number(short[random.below(short.length)]) })
    if (fits(text)) return [text]
  }
  return []
}
