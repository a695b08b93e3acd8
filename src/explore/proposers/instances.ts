// For a leaf that asks for a built-in class, as `z.instanceof(Uint8Array)` does, alone or beside other values.

import { memoize } from '../../core/memo.js'
import { blankFile } from '../../core/values/blank-files.js'
import { asOwn } from '../../core/values/own-instances.js'
import type { Sort } from '../../core/values/plain-data.js'
import { copy, isObject, sortOf } from '../../core/values/plain-data.js'
import { STRANGER } from '../../derive/leaves/leaf-edges.js'
import { optionsOfFormat } from '../../pinned/words.js'
import { inTurns } from '../../rows/deck.js'
import type { Drawing, LeafValues } from '../../rows/leaf-values.js'
import type { DrawContext } from '../../rows/policy.js'
import { binaryLadder, inventBinary } from './binary.js'

const FILES = [
  ['a.txt', 'text/plain'],
  ['a.png', 'image/png'],
  ['A.JPG', 'image/jpeg'],
  ['a.pdf', 'application/pdf'],
  ['a b.csv', 'text/csv'],
  ['a.tar.gz', 'application/gzip'],
  ['.a', ''],
]
const FILE_SIZES = [1, 0, 1024]
const MEDIA_TYPE = /^[a-z]+\/[\w.+-]+$/

const ERRORS = [Error, TypeError, RangeError, SyntaxError]
const MESSAGES = ['a', '', 'two\nlines']
const QUERIES = ['', 'a=1', 'a=', 'a=1&a=2', 'b=2&a=1', 'a+b=%C3%A9%26']
const CONTENTS = [[], ['a'], [1], ['a', 'b'], [3, 1, 2], [0, '', null], [{ a: 1 }]]
/** So many of the code's words each get an error and a query. */
const MOST_WORDS = 50

const CLASSES: readonly Sort[] = ['typed array', 'RegExp', 'Set', 'Map', 'instance']

/** Those that the leaf takes for what they are. */
export const instances = memoize(({ domain, context }: LeafValues): object[] => {
  // A leaf for JSON takes objects, but no instances, as it takes no functions.
  if (!domain.sorts.includes('object') || !domain.sorts.includes('function')) return []
  const takes = (input: unknown): boolean => domain.candidatesFrom(copy(input)).length > 0
  const takesNoData = domain.edges().inside.every((edge) => CLASSES.includes(sortOf(edge)))
  if (!takesNoData && takes(STRANGER)) return []
  const taken = ladderFor(context).filter(takes)
  return takesNoData ? taken : taken.filter((instance) => !takes(standInFor(instance)))
})

/** Only binary ones are made up. */
export const binary: Drawing = (leaf) => {
  const { constants, random } = leaf.context
  const model = random.pick(instances(leaf))
  return model && inventBinary(model, constants, random)
}

/** A leaf that only coerces its input, or asks for a length, takes this too. */
const standInFor = (instance: object): object => ({ toString: () => String(instance), length: Object(instance).length })

const ladderFor = memoize(({ constants: { strings } }: DrawContext): object[] => {
  const words = strings.slice(0, MOST_WORDS)
  const kinds = [...FILES, ...strings.filter((text) => MEDIA_TYPE.test(text)).map((type) => ['a', type])]
  const files = FILE_SIZES.flatMap((size) => kinds.map(([name, type]) => blankFile(size, name, type)))
  const urls = optionsOfFormat('url').flatMap((url) => (URL.canParse(url) ? asOwn(new URL(url)) : []))
  const queries = [...QUERIES, ...words.map((word) => ({ [word]: '1' }))].map((query) =>
    asOwn(new URLSearchParams(query)),
  )
  const patterns = optionsOfFormat('regex').flatMap((source) =>
    ['', 'g', 'i'].map((flags) => new RegExp(source, flags)),
  )
  const sets = CONTENTS.map((items) => new Set<unknown>(items))
  const maps = CONTENTS.map((items) => new Map<unknown, unknown>(items.map((item, position) => [item, position])))
  return [...inTurns<unknown>([binaryLadder(), files, urls, queries, errorsWith(words), patterns, sets, maps])].filter(
    isObject,
  )
})

/** Code tells errors apart by class, message, code or name. A report shows the first two, so a word is in the message too. */
function errorsWith(words: readonly string[]): Error[] {
  return ERRORS.flatMap((Class) => [
    ...MESSAGES.map((message) => new Class(message)),
    Object.assign(new Class('with a cause'), { cause: asOwn(new Error('a')) }),
    ...words.flatMap((word) => [
      new Class(word),
      Object.assign(new Class(`with the code ${word}`), { code: word }),
      Object.assign(new Class(`with the name ${word}`), { name: word }),
    ]),
  ]).map(asOwn)
}
