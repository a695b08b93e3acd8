// For a leaf that asks for a built-in class, as `z.instanceof(Uint8Array)` does: bytes, files, URLs and patterns.

import { once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { blankFile } from '../../core/values/blank-files.js'
import { asOwn } from '../../core/values/own-instances.js'
import type { Sort } from '../../core/values/plain-data.js'
import { classNameOf, sortOf } from '../../core/values/plain-data.js'
import type { ConstantSet } from '../options/constants.js'
import type { Domain } from '../results/on-demand.js'
import { inTurns } from './deck.js'
import { pieceOf } from './strings.js'
import { optionsOfFormat } from './words.js'

/** Around the sizes of words, keys, hashes and blocks. */
const BYTE_LENGTHS = [0, 1, 2, 3, 4, 7, 8, 9, 12, 15, 16, 17, 20, 24, 31, 32, 33, 48, 64, 65, 255, 256, 257, 1024]
const BYTE_VALUES = 256
const EDGE_BYTES = [0, 0xff, 0x7f, 0x80]
/** A constant that is larger than this is taken for no length. */
const MAX_BYTES = 10_000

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

const CLASSES: readonly Sort[] = ['typed array', 'RegExp', 'instance']

const asBuffer = (bytes: Uint8Array): unknown => globalThis.Buffer?.from(bytes)

export class Instances {
  /** Those that the leaf takes. There are none if it takes data, as one that coerces its input would take these too. */
  readonly ladder = once((): unknown[] => {
    const { domain } = this
    const wantsClass =
      domain.sorts.includes('object') && domain.edges().inside.every((edge) => CLASSES.includes(sortOf(edge)))
    return wantsClass ? [...ladderFor(this.constants)].filter((input) => domain.candidatesFrom(input).length > 0) : []
  })

  constructor(
    private readonly domain: Domain,
    private readonly constants: ConstantSet,
    private readonly random: Random,
  ) {}

  /** A text in UTF-8, or bytes at random. The code's numbers serve as their length and as their values. */
  inventBytes(): unknown {
    const { constants, random } = this
    const model = Object(random.pick(this.ladder()))
    const numbers = constants.numbers.map(Number).filter((number) => Number.isInteger(number) && number >= 0)
    const length = random.chance(0.3) ? random.pick(numbers.filter((number) => number <= MAX_BYTES)) : undefined
    const notable = [...EDGE_BYTES, ...numbers.filter((number) => number < BYTE_VALUES)]
    const anyByte = (): number => (random.chance(0.5) ? random.pick(notable) : random.below(BYTE_VALUES))
    const bytes = random.chance(0.2)
      ? new TextEncoder().encode(pieceOf(constants, random))
      : new Uint8Array(length ?? model.length).map(anyByte)
    return this.ladder().every((input) => classNameOf(Object(input)) === 'Buffer') ? asBuffer(bytes) : bytes
  }
}

function ladderFor({ strings }: ConstantSet): Iterable<unknown> {
  const bytes = EDGE_BYTES.flatMap((byte) => BYTE_LENGTHS.map((length) => new Uint8Array(length).fill(byte)))
  const kinds = [...FILES, ...strings.filter((text) => MEDIA_TYPE.test(text)).map((type) => ['a', type])]
  const files = FILE_SIZES.flatMap((size) => kinds.map(([name, type]) => blankFile(size, name, type)))
  const urls = optionsOfFormat('url').flatMap((url) => (URL.canParse(url) ? asOwn(new URL(url)) : []))
  const patterns = optionsOfFormat('regex').flatMap((source) =>
    ['', 'g', 'i'].map((flags) => new RegExp(source, flags)),
  )
  return inTurns<unknown>([bytes, bytes.slice(0, BYTE_LENGTHS.length).map(asBuffer), files, urls, patterns])
}
