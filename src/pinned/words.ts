// Strings that suit any code: what people type, what breaks parsers, and the options of well-known formats.

import { examplesOfFormat } from '../derive/leaves/formats.js'
import { inTurns } from '../rows/deck.js'
import { DATE_LADDER, ORDINARY_DATES, textsOfDate } from './dates.js'

export const ORDINARY_STRINGS = ['a', 'abc', 'test', 'value', 'hello', 'x1']

const SPACES = ['', ' ', ' a', 'a ', 'a b', '  a  b  ', '\t', '\n', 'a\nb', 'a\r\nb', '\u00a0', 'a\u200bb']
const CASES = ['A', 'ABC', 'Abc', 'aBc', 'camelCase', 'snake_case', 'kebab-case', 'Two Words', 'XMLParser', 'a1B2']
const NUMERALS = [
  '0',
  '1',
  '-1',
  '+1',
  '1.5',
  '.5',
  '1.',
  '007',
  '10',
  '1e3',
  '0x1F',
  '1,000',
  '12abc',
  '-0',
  '12345678901234567890',
]
const LITERALS = [
  'true',
  'false',
  'null',
  'undefined',
  'NaN',
  'Infinity',
  '{}',
  '[]',
  '{"a":1}',
  'constructor',
  'toString',
  '__proto__',
  'length',
]
export const MARKS = [...'.,-_/:;=*?#&%@+"\'\\$!|~^`()[]{}<>']
const MARKED = [
  'a.b',
  'a,b',
  'a, b',
  'a/b',
  '/a',
  'a/',
  '../a',
  'a:b',
  'a=b',
  'a=1&b=2',
  'a;b',
  '"a"',
  "it's",
  '<b>a</b>',
  '%20',
  '%zz',
  '$&',
  '{a}',
  '--a',
  'a..b',
  'a\\b',
  '.a',
]
const SCRIPTS = [
  'é',
  'e\u0301',
  'Straße',
  'İ',
  'Ω',
  'жук',
  '中文',
  'שלום',
  '١٢٣',
  'Ａ',
  '😀',
  '👩\u200d💻',
  '\u0000',
  '\u007f',
  '\ud800',
  '\ufeffa',
]
const FORMS = [
  'user@example.com',
  'https://example.com/a?b=1#c',
  'example.com',
  '192.0.2.1',
  '1.2.3',
  '#ff0000',
  'text/plain',
  'en-US',
  'file.txt',
]
const LENGTHS = [2, 4, 5, 8, 10, 11, 16, 17, 33, 65, 101, 256, 1025]

export const STRING_LADDER: readonly string[] = [
  ...inTurns([
    SPACES,
    CASES,
    NUMERALS,
    LITERALS,
    MARKS,
    MARKED,
    SCRIPTS,
    FORMS,
    textsOfDate(ORDINARY_DATES[0]),
    LENGTHS.map((length) => ''.padEnd(length, 'abcdefg')),
  ]),
]

/** What stands between the items of a list, or the parts of a name. */
export const SEPARATORS = ['', ' ', ',', ', ', '-', '.', '/', ':', ';', '=', '_']

export const ALPHABET = [...'abcdefghijklmnopqrstuvwxyz']
export const LETTERS = [...ALPHABET, ...'ABCXYZ0123456789']

export const inOtherCases = (text: string): string[] => [
  text.toUpperCase(),
  text.toLowerCase(),
  text.charAt(0).toUpperCase() + text.slice(1).toLowerCase(),
]

const ENDINGS = ['org', 'net', 'edu', 'gov', 'io', 'co.uk', 'de']
const HOSTS = [
  'localhost',
  'a.b.example.com',
  'EXAMPLE.COM',
  'my-host.example',
  'xn--bcher-kva.example',
  'example.com.',
  ...ENDINGS.map((ending) => `example.${ending}`),
]
const URLS = [
  'http://example.com',
  'https://example.com:8443/a/b/',
  'https://user:pass@example.com/',
  'https://example.com/?a=1&a=2&b=',
  'https://example.com/a%20b#top',
  'https://example.com/a/../b//c.txt',
  'http://192.0.2.1/',
  'http://[2001:db8::1]/',
  'HTTPS://EXAMPLE.COM/A',
  'ftp://example.com/a',
  'mailto:user@example.com',
  'file:///a/b',
  'urn:example:a',
  ...['/a/b', 'a', '../a', '//example.com', '?a=1', '#a'],
  ...HOSTS.map((host) => `https://${host}/`),
]
const OFFSETS = ['+00:00', '+05:30', '-08:00', '+14:00']
const TIMES = ['00:00:00', '23:59:59', '12:00:00', '23:59:59.999', '01:02:03.123456', '09:30']
const DATES = DATE_LADDER.flatMap(textsOfDate)

const OPTIONS_OF_FORMATS: readonly (readonly [names: string, options: readonly string[]])[] = [
  ['date', DATES],
  [
    'date-time datetime iso-date-time',
    [...inTurns([DATES, [...OFFSETS, '', '.123456Z'].map((end) => `2024-01-01T00:30:00${end}`)])],
  ],
  ['time iso-time', TIMES.flatMap((time) => ['Z', '', ...OFFSETS].map((end) => time + end))],
  ['duration', ['PT0S', 'PT1H30M', 'P1Y2M3D', 'P2W', 'PT0.5S', 'P1DT12H', 'PT36H']],
  [
    'email idn-email',
    [
      ...['first.last', 'user+tag', 'USER', 'a', "o'neil", '123', 'a_b-c'].map((name) => `${name}@example.com`),
      ...HOSTS.map((host) => `user@${host}`),
    ],
  ],
  ['uri url iri uri-reference iri-reference uri-template', URLS],
  ['hostname idn-hostname', HOSTS],
  [
    'ipv4',
    ['0.0.0.0', '127.0.0.1', '10.0.0.1', '172.16.0.1', '192.168.1.1', '169.254.0.1', '224.0.0.1', '255.255.255.255'],
  ],
  ['ipv6', ['::', '::1', 'fe80::1', '::ffff:192.0.2.1', '2001:0db8:0000:0000:0000:0000:0000:0001', '2001:DB8::A']],
  ['cidrv4', ['0.0.0.0/0', '10.0.0.0/8', '192.0.2.1/32']],
  ['cidrv6', ['::/0', '::1/128']],
  [
    'uuid guid',
    [
      '00000000-0000-0000-0000-000000000000',
      'ffffffff-ffff-ffff-ffff-ffffffffffff',
      '123E4567-E89B-42D3-A456-426614174000',
    ],
  ],
  ['byte base64 base64url', ['', 'YQ==', 'YWI=', 'YQ', '+/+/', '-_-_']],
  ['json-pointer', ['', '/', '/a/0', '/a~1b', '/a~0b']],
  [
    'time-zone',
    ['UTC', 'America/New_York', 'Asia/Kathmandu', 'Australia/Lord_Howe', 'Pacific/Kiritimati', 'Etc/GMT+12'],
  ],
  ['locale', ['de-DE', 'tr', 'ar-EG', 'zh-Hant-TW', 'es-419']],
  ['semver', ['0.0.0', '0.1.0', '1.10.0', '1.0.0-rc.1', '1.0.0+build.5']],
  ['regex', ['a', '^a+$', '[a-z]', '(a|b)*']],
]

/** The examples of a format, and then its other options. Not all of them fit every library's idea of it. */
export const optionsOfFormat = (format: string): string[] => [
  ...examplesOfFormat(format),
  ...(OPTIONS_OF_FORMATS.find(([names]) => names.split(' ').includes(format))?.[1] ?? []),
]
