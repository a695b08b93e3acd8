const uuid = (version: number): string => `123e4567-e89b-${version}2d3-a456-426614174000`

/** Strings of well-known forms, under the names that schemas give them. Indices depend on these, so they never change. */
const FORMATS: readonly (readonly [names: string, ...examples: string[]])[] = [
  ['date-time datetime iso-date-time', '2020-01-02T03:04:05.000Z', '2020-01-02T03:04:05Z', '2020-01-02T03:04Z'],
  ['date', '2020-01-02'],
  ['email idn-email', 'user@example.com'],
  ['uri url iri uri-reference iri-reference uri-template', 'https://example.com/', 'http://example.com/'],
  ['time iso-time', '03:04:05Z', '03:04:05', '03:04', '03:04:05.000'],
  ['duration', 'P1D'],
  ['hostname idn-hostname', 'example.com'],
  ['ipv4', '192.0.2.1'],
  ['ipv6', '2001:db8::1'],
  ['cidrv4', '192.0.2.0/24'],
  ['cidrv6', '2001:db8::/32'],
  ['mac', '00:00:5e:00:53:01'],
  ['e164', '+12025550100'],
  ['json-pointer', '/a'],
  ['relative-json-pointer', '0/a'],
  ['json-pointer-uri-fragment', '#/a'],
  ['color', '#aabbcc'],
  ['css-length', '1px', '1%'],
  ['semver', '1.0.0'],
  ['byte base64 base64url', 'YWJj'],
  ['boolean', 'true', 'false'],
  ['json', '{}', '[]'],
  ['media-type', 'text/plain'],
  ['locale', 'en-US', 'en'],
  ['time-zone', 'Europe/Paris'],
  ['emoji', '😀'],
  ['credit_card', '4111111111111111'],
  ['uuid guid', ...[4, 1, 5, 6, 7].map(uuid)],
  ['ulid', '01ARZ3NDEKTSV4RRFFQ69G5FAV'],
  // { "alg": "HS256", "typ": "JWT" } and {}
  ['jwt', 'eyJhbGciOiJIUzI1NiIsInR5cCI6IkpXVCJ9.e30.YWJj'],
]

export const examplesOfFormat = (format: string): readonly string[] =>
  FORMATS.find(([names]) => names.split(' ').includes(format))?.slice(1) ?? []

/** A name of each format that has this example. */
export const formatsWithExample = (text: unknown): string[] =>
  FORMATS.filter(([, ...examples]) => examples.some((example) => example === text)).map(
    ([names]) => names.split(' ')[0],
  )

/** The examples of each format. Dates come first, as a lenient date parser reads other strings in local time. */
export const EXAMPLES_BY_FORMAT: readonly (readonly string[])[] = FORMATS.map(([, ...examples]) => examples)

const MAX_LABEL = 63
const MAX_HOSTNAME = 253
const MOST_DECIMALS = 12

/** A host name of labels that are each as long as they may be. */
function hostOfLength(length: number): string {
  const dots = Math.floor(length / MAX_LABEL)
  return dots === 0 ? 'a'.repeat(length) : `${`${'a'.repeat(MAX_LABEL - 1)}.`.repeat(dots + 1).slice(0, length - 1)}a`
}

/** For a format whose options or lengths rule out all the usual examples. */
export function unusualExamplesOf(format: string, minLength: number, maxLength = minLength): string[] {
  const lengths = [...new Set([minLength, maxLength])].map((length) => Math.min(length, MAX_HOSTNAME))
  const times = Array.from({ length: MOST_DECIMALS }, (_, i) => `03:04:05.${'6'.repeat(i + 1)}`).flatMap((time) => [
    `${time}Z`,
    time,
  ])
  if (/date-?time/.test(format)) return times.map((time) => `2020-01-02T${time}`)
  if (/time$/.test(format)) return times
  if (/email/.test(format)) return lengths.map((length) => 'a@b.co'.padStart(length, 'a'))
  if (/^(uri|url|iri)/.test(format)) return lengths.map((length) => 'http://a.b'.padEnd(length, 'b'))
  return /hostname/.test(format) ? lengths.map(hostOfLength) : []
}
