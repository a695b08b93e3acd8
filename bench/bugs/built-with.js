// Published functions that `explore` was built or weighed with, each with the schema that a reader of its README would write.
import * as z from 'zod'

const [text, number, flag] = [z.string(), z.number(), z.boolean()]
const some = (shape) => z.object(shape).partial()
const each = (key, values) => values.map((value) => ({ [key]: value }))

/** `examples` are inputs that a model wrote with the function in mind. They only serve to show more mutants to be findable. */
export const builtWith = {
  ms: {
    schema: z.object({ value: z.union([number, text]), long: flag }),
    call: (ms, { value, long }) => ms(value, { long }),
  },
  cookie: {
    schema: z.object({
      name: text,
      value: text,
      options: some({
        maxAge: number,
        domain: text,
        path: text,
        httpOnly: flag,
        secure: flag,
        partitioned: flag,
        priority: text,
        sameSite: z.union([flag, text]),
      }),
    }),
    call: ({ serialize }, { name, value, options }) => serialize(name, value, options),
  },
  'is-fullwidth-code-point': {
    schema: z.object({ codePoint: z.int().min(0).max(0x10ffff) }),
    call: (isFullwidth, { codePoint }) => isFullwidth(codePoint),
  },
  'axios-retry': {
    file: 'lib/cjs/index.js',
    schema: some({ code: text, response: z.object({ status: z.int() }), config: z.object({ method: text }) }),
    call: (retry, error) =>
      ['isNetworkError', 'isRetryableError', 'isSafeRequestError', 'isIdempotentRequestError'].map((test) =>
        retry[test](error),
      ),
  },
  'pretty-ms': {
    schema: z.object({
      milliseconds: number,
      options: some({
        compact: flag,
        verbose: flag,
        colonNotation: flag,
        separateMilliseconds: flag,
        formatSubMilliseconds: flag,
        unitCount: z.int().min(0).max(5),
      }),
    }),
    call: (pretty, { milliseconds, options }) => pretty(milliseconds, options),
  },
  fresh: {
    schema: z.object({
      request: some({ 'if-none-match': text, 'if-modified-since': text, 'cache-control': text }),
      response: some({ etag: text, 'last-modified': text }),
    }),
    call: (fresh, { request, response }) => fresh(request, response),
  },
  bytes: {
    schema: z.object({
      value: z.union([number, text]),
      options: some({
        decimalPlaces: z.int().min(0).max(20),
        fixedDecimals: flag,
        thousandsSeparator: text,
        unit: text,
        unitSeparator: text,
      }),
    }),
    call: (bytes, { value, options }) => bytes(value, options),
    examples: [
      ...['1KB', '1.5 mb', '-2gb', '3tb', '1pb', '1024'].map((value) => ({ value, options: {} })),
      { value: 1_234_567, options: { unit: 'B', thousandsSeparator: ' ' } },
      { value: 1740.8, options: { decimalPlaces: 0, unitSeparator: ' ' } },
    ],
  },
  'content-type': {
    schema: z.object({ header: text }),
    call: ({ parse, format }, { header }) => [parse(header), format(parse(header))],
    examples: ['text/html', 'IMAGE/svg+xml; charset=utf-8', 'a/b; x="q \\" r"; y=""', 'a/b; x', ' a/b ;x=1 y'].map(
      (header) => ({ header }),
    ),
  },
  'range-parser': {
    schema: z.object({ size: z.int().min(0), header: text, options: some({ combine: flag }) }),
    call(parse, { size, header, options }) {
      const ranges = parse(size, header, options)
      return [ranges, ranges.type]
    },
    examples: ['bytes=0-499', 'bytes=-5', 'bytes=90-', 'bytes=50-55,0-10,5-10,56-60', 'bytes=9-1', 'x'].flatMap(
      (header) => [false, true].map((combine) => ({ size: 100, header, options: { combine } })),
    ),
  },
  pluralize: {
    file: 'pluralize.js',
    schema: z.object({ word: text, count: z.int().optional(), inclusive: flag.optional() }),
    call: (pluralize, { word, count, inclusive }) => pluralize(word, count, inclusive),
    examples: ['test', 'Cherry', 'WOLF', 'people', 'matrix', 'analyses', 'sheep', 'cactus', 'boxes'].flatMap((word) =>
      [1, 2].map((count) => ({ word, count, inclusive: true })),
    ),
  },
  camelcase: {
    schema: z.object({
      input: z.union([text, z.array(text)]),
      options: some({ pascalCase: flag, preserveConsecutiveUppercase: flag }),
    }),
    call: (camelCase, { input, options }) => camelCase(input, options),
    examples: ['foo-bar', 'Foo_BAR', '--foo.bar', 'XMLHttpRequest', 'a1b', 'A', ['__foo__', '--bar']].flatMap((input) =>
      [false, true].map((on) => ({ input, options: { pascalCase: on, preserveConsecutiveUppercase: on } })),
    ),
  },
  'content-disposition': {
    schema: z.object({ filename: text.optional(), options: some({ type: text, fallback: z.union([flag, text]) }) }),
    call: (disposition, { filename, options }) => disposition(filename, options),
    examples: ['plans.pdf', '/a/€ rates.pdf', 'the %20 "plans".pdf', '«plans».pdf', "(it's)*€"].flatMap((filename) =>
      [{}, { fallback: false }, { fallback: 'x.pdf', type: 'INLINE' }].map((options) => ({ filename, options })),
    ),
  },
  'iso8601-duration': {
    file: 'lib/index.js',
    schema: z.object({ duration: text }),
    call: ({ parse, toSeconds }, { duration }) => [parse(duration), toSeconds(parse(duration), new Date(0))],
    examples: each('duration', ['P1Y2M4DT20H44M12.67S', 'PT1H', 'P2W', 'PT0,5S', 'P1D']),
  },
  'accept-language-parser': {
    schema: z.object({ header: text, supported: z.array(text), options: some({ loose: flag }) }),
    call: ({ parse, pick }, { header, supported, options }) => [parse(header), pick(supported, header, options)],
    examples: ['en-GB,en;q=0.8', 'fr;q=0.2,zh-Hant-cn;q=1', 'zh-Hans-cn,fr-CA;q=0.5', '*'].flatMap((header) =>
      [['en'], ['fr-FR', 'en-US', 'en-gb'], ['zh-Hant-CN', 'fr']].flatMap((supported) =>
        [false, true].map((loose) => ({ header, supported, options: { loose } })),
      ),
    ),
  },
  'postgres-range': {
    schema: z.object({ range: text, point: text }),
    call({ parse, serialize }, { range, point }) {
      const parsed = parse(range)
      return [parsed, serialize(parsed), parsed.containsPoint(point), parsed.isBounded()]
    },
    examples: ['empty', '[1,5)', '(1,5]', '(,5)', '[1,)', '(,)', '(-infinity,infinity)', '["a\\"b","c""d"]'].flatMap(
      (range) => ['0', '1', '3', '5', '7'].map((point) => ({ range, point })),
    ),
  },
  'css-mediaquery': {
    schema: z.object({ query: text, values: some({ type: text, width: text, orientation: text, resolution: text }) }),
    call: ({ parse, match }, { query, values }) => [parse(query), match(query, values)],
    examples: [
      ...['screen', 'not print', 'only screen and (orientation: portrait)', 'print, (width: 640px)'],
      ...['40em', '40rem', '9cm', '90mm', '5in', '480pt', '40pc'].map((length) => `(min-width: ${length})`),
      ...['(max-width: 640px)', '(min-resolution: 2dppx)', '(max-resolution: 80dpcm)'],
    ].flatMap((query) =>
      ['600px', '640px'].map((width) => ({
        query,
        values: { type: 'screen', width, orientation: 'portrait', resolution: '192dpi' },
      })),
    ),
  },
  'parse-cache-control': {
    schema: z.object({ header: text }),
    call: (parse, { header }) => parse(header),
    examples: each('header', ['must-revalidate, max-age=3600', 'max-age="60", A=B', 'max-age=x', 'a b']),
  },
  'shell-quote': {
    schema: z.object({ command: text, env: z.record(text, text) }),
    call: ({ parse, quote }, { command, env }) => [parse(command, env), quote(parse(command, env))],
    examples: [
      'a "b c" \\$d \'e f\'',
      `a $X "$X/b" \${X} $? $Y`,
      'a || b > c # d e',
      'ls *.js',
      '"a\\"b\\n"',
      `a \${}`,
    ].map((command) => ({ command, env: { X: 'x y' } })),
  },
  cookiejar: {
    file: 'cookiejar.js',
    schema: z.object({ header: text, domain: text.optional(), path: text.optional() }),
    call({ Cookie, CookieAccessInfo }, { header, domain, path }) {
      const cookie = new Cookie(header, domain, path)
      return [cookie, cookie.toString(), cookie.collidesWith(new CookieAccessInfo(domain, path))]
    },
    examples: [
      'a=b; domain=.x.org; path=/a; secure; httponly; expires=Tue, 01 Jul 2025 10:01:11 GMT',
      'a=b; domain=x.org',
      'a=b; path=/b; expires=',
      'a',
    ].flatMap((header) => [
      { header },
      { header, domain: 'w.x.org', path: '/a/b' },
      { header, domain: 'x.org', path: '/' },
    ]),
  },
  querystringify: {
    schema: z.object({ query: text, prefix: z.union([flag, text]).optional() }),
    call: ({ parse, stringify }, { query, prefix }) => [parse(query), stringify(parse(query), prefix)],
    examples: ['?a=1&b=x+y&a=2&c', '#a=%zz&%zz=1&toString=1', ''].flatMap((query) =>
      [undefined, true, '#'].map((prefix) => ({ query, prefix })),
    ),
  },
  'string-argv': {
    file: 'commonjs/index.js',
    schema: z.object({ line: text, env: text.optional(), file: text.optional() }),
    call: ({ parseArgsStringToArgv }, { line, env, file }) => parseArgsStringToArgv(line, env, file),
    examples: [{ line: `-a "b c" --d='e f' '' g`, env: 'node', file: 'x.js' }],
  },
  'duration-js': {
    file: 'duration.js',
    schema: z.object({ duration: z.union([text, number]) }),
    call(Duration, { duration }) {
      const parsed = new Duration(duration)
      return [parsed.toString(), parsed.nanoseconds(), parsed.seconds(), parsed.hours(), parsed.weeks()]
    },
    examples: each('duration', ['1w2d3h4m5s6ms', '-1.5h', '+3m', '0', '+0', '-0', '1us', '1µs', '1ns', '1x', '']),
  },
  tsv: {
    schema: z.object({ table: text }),
    call: ({ TSV, CSV }, { table }) => [TSV.parse(table), CSV.parse(table), CSV.stringify(CSV.parse(table))],
    examples: each('table', ['a\tb\n1\t"x"\n# note\n2.5\t\n', 'a,b\r\n1,"x,y"\r\n0, z ', 'a']),
  },
}
