/**
 * Samples that satisfy everyday codecs. Indices into a sampled space depend on this list, so it never changes.
 * @example
 * exhaust(t.type({ name: t.string, age: t.Int }), { samples: commonSamples, maxSamples: 2 }).count() // 4n
 */
export const commonSamples: readonly unknown[] = Object.freeze([
  '',
  'a',
  // `new Date('1')` is a day in local time, which would make date codecs differ between machines. '13' is no date.
  '13',
  '2020-01-02',
  '2020-01-02T03:04:05.000Z',
  '123e4567-e89b-42d3-a456-426614174000',
  'user@example.com',
  'https://example.com/',
  0,
  1,
  -1,
  0.5,
  1n,
  false,
  true,
  null,
  undefined,
  new Date(0),
  [],
  {},
])
