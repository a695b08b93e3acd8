// Published functions that the search was not built with. A package whose misses lead to a change in src moves to built-with.js.
import * as z from 'zod'

const [text, flag, json] = [z.string(), z.boolean(), z.json()]
const some = (shape) => z.object(shape).partial()
const [texts, data] = [z.array(text), z.record(text, json)]
const upTo = (max) => z.int().min(0).max(max)

export const heldOut = {
  minimist: {
    schema: z.object({
      args: texts,
      options: some({
        string: texts,
        boolean: z.union([flag, texts]),
        alias: z.record(text, z.union([text, texts])),
        default: data,
        stopEarly: flag,
        '--': flag,
      }),
    }),
    call: (parse, { args, options }) => parse(args, options),
  },
  tv4: {
    file: 'tv4.js',
    schema: z.object({ value: json, schema: data }),
    call(tv4, { value, schema }) {
      const { valid, errors, missing } = tv4.freshApi().validateMultiple(value, schema)
      return [valid, errors.map(({ code, dataPath, message }) => [code, dataPath, message]), missing]
    },
  },
  'deep-diff': {
    schema: z.object({ before: json, after: json, isUnordered: flag }),
    call({ diff, orderIndependentDiff, applyChange, revertChange }, { before, after, isUnordered }) {
      const changes = (isUnordered ? orderIndependentDiff : diff)(before, after) ?? []
      const listed = JSON.stringify(changes)
      for (const change of changes) applyChange(before, after, change)
      const applied = JSON.stringify(before)
      for (const change of changes) revertChange(before, after, change)
      return [listed, applied, before]
    },
  },
  jmespath: {
    file: 'jmespath.js',
    schema: z.object({ value: json, query: text }),
    call: ({ search }, { value, query }) => search(value, query),
  },
  'object-path': {
    schema: z.object({
      object: data,
      path: z.union([text, z.array(z.union([text, upTo(20)]))]),
      method: z.enum(['get', 'set', 'has', 'del', 'push', 'insert', 'empty', 'ensureExists', 'coalesce']),
      value: json,
    }),
    // A large index would make an array of that length.
    call: (paths, { object, path, method, value }) =>
      !/\d{4}/.test(path) && [paths[method](object, path, value), object],
  },
  dateformat: {
    file: 'lib/dateformat.js',
    schema: z.object({ time: upTo(4e12), mask: text, gmt: flag }),
    call: (format, { time, mask, gmt }) => format(new Date(time), mask, true, gmt),
  },
  filesize: {
    file: 'lib/filesize.js',
    schema: z.object({
      bytes: z.number(),
      options: some({
        base: z.int(),
        bits: flag,
        exponent: z.int(),
        fullform: flag,
        fullforms: texts,
        output: text,
        pad: flag,
        round: upTo(20),
        roundingMethod: z.enum(['round', 'floor', 'ceil']),
        separator: text,
        spacer: text,
        standard: text,
        symbols: z.record(text, text),
        unix: flag,
      }),
    }),
    call: (filesize, { bytes, options }) => filesize(bytes, options),
  },
  'to-regex-range': {
    schema: z.object({
      min: z.union([z.int(), text]),
      max: z.union([z.int(), text]),
      options: some({ capture: flag, shorthand: flag, relaxZeros: flag, wrap: flag }),
    }),
    call(toRegexRange, { min, max, options }) {
      toRegexRange.clearCache()
      // On a fraction, or past the safe integers, it does not end.
      const isEndless = (end) => !Number.isNaN(Number(end)) && !/^\s*[-+]?\d{0,12}\s*$/.test(end)
      return ![min, max].some(isEndless) && toRegexRange(min, max, options)
    },
  },
}
