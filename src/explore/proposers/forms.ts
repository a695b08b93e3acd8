// Texts of a well-known form, filled with what the code looks for in them.
//
//   JSON.parse(body).kind === 'ping'              {"kind":"ping"}
//   new URL(link).pathname.startsWith('/admin')   https://example.com/admin
//   settings['time-out'] > 60                     strict; time-out=61
//   address.split('@')[1] === 'mail.test'         user@mail.test, from a valid text

import type { Random } from '../../core/numbers/random.js'
import { ANY_NAME, type Constants } from '../../derive/options/constants.js'
import type { DataMaker } from './data.js'
import { someKeys, soughtUnder } from './sought.js'
import { type TextClues, vocabularyOf } from './text-clues.js'
import type { TextMaker } from './texts.js'

/** The parts of a URL, under the names that the class `URL` has for them. */
const URL_PARTS = ['protocol', 'hostname', 'host', 'port', 'pathname', 'search', 'hash']
const SEARCH_PARAMS = 'searchparams'

const SHARES_OF_KEYS = [0.25, 0.5, 0.9]
const CHANCES = {
  soughtUrlPart: 0.8,
  moreInUrl: 0.3,
  soughtSetting: 0.7,
  bareKey: 0.25,
  spaceAfterJoint: 0.2,
  soughtNumeral: 0.7,
  pieceReplaced: 0.6,
  pieceChanged: 0.75,
}

export class Forms {
  constructor(
    private readonly name: string,
    private readonly constants: Constants,
    private readonly random: Random,
    private readonly texts: TextMaker,
    private readonly data: DataMaker,
  ) {}

  /** The ways of making a text that suit the clues. `example` is a valid text, where the schema has a rule for them. */
  makersFor({ formats, separators, assignments }: TextClues, example: string | undefined): (() => string)[] {
    const { constants, name } = this
    const { between } = vocabularyOf(constants)
    const isAmong = (...names: string[]): boolean => names.some((format) => formats.includes(format))
    const readsUrl =
      URL_PARTS.some((part) => constants.isNamed(part)) || constants.keysReadFrom(SEARCH_PARAMS).length > 0
    const [ownKeys, anyKeys] = [constants.keysReadFrom(name), constants.keysReadFrom(ANY_NAME)]
    const joints = (separators.length > 0 ? separators : between).filter((mark) => !assignments.includes(mark))
    const cuts = separators.filter((separator) => example?.includes(separator))
    const makers: (() => string)[] = []
    if (isAmong('json')) makers.push(() => JSON.stringify(this.data.invent('object')))
    if (isAmong('url', 'uri') && readsUrl) makers.push(() => this.url())
    if (isAmong('query')) makers.push(() => this.settings(ownKeys, '=', '&'))
    if (example === undefined && assignments.length > 0 && anyKeys.length > 0)
      makers.push(() => this.settings(anyKeys, this.random.pick(assignments), this.random.pick(joints) ?? ','))
    if (example !== undefined && cuts.length > 0)
      makers.push(() => this.withOtherPieces(example, this.random.pick(cuts)))
    return makers
  }

  private url(): string {
    const { constants, random } = this
    const sought = (...names: string[]): string | undefined =>
      random.chance(CHANCES.soughtUrlPart)
        ? names
            .map((name) => soughtUnder(name, constants, random))
            .find(Boolean)
            ?.toString()
        : undefined
    const after = (mark: string, text = ''): string => (text === '' || text.startsWith(mark) ? text : mark + text)
    const more = (text: string): string => (random.chance(CHANCES.moreInUrl) ? text : '')

    const scheme = (sought('protocol') ?? random.pick(['https', 'http'])).replace(/:.*/, '')
    const host = sought('hostname', 'host') ?? 'example.com'
    const subdomain = host.startsWith('.') ? 'a' : more(random.pick(['a.', 'a']))
    const path = after('/', sought('pathname')) + more(`/${this.texts.token()}`)
    const keys = constants.keysReadFrom(SEARCH_PARAMS)
    const query = sought('search') ?? (keys.length > 0 ? this.settings(keys, '=', '&') : '')
    return `${scheme}://${subdomain}${host}${after(':', sought('port'))}${path}${after('?', query)}${after('#', sought('hash'))}`
  }

  private settings(keys: readonly string[], assignment: string, joint: string): string {
    const { constants, random, texts } = this
    const setting = (key: string): string => {
      const sought = random.chance(CHANCES.soughtSetting) ? soughtUnder(key, constants, random) : undefined
      return sought === undefined && random.chance(CHANCES.bareKey) ? key : key + assignment + (sought ?? texts.token())
    }
    const some = someKeys(keys, random.pick(SHARES_OF_KEYS), random)
    const chosen = some.length > 0 ? some : [random.pick(keys) ?? texts.token()]
    return chosen.map(setting).join(joint + (joint !== '&' && random.chance(CHANCES.spaceAfterJoint) ? ' ' : ''))
  }

  /** Each piece is kept, replaced by a token, or gets one. A number keeps its width. */
  private withOtherPieces(example: string, separator: string): string {
    const { name, constants, random, texts } = this
    const numeral = (): string => {
      const sought = random.chance(CHANCES.soughtNumeral) ? soughtUnder(name, constants, random) : undefined
      return typeof sought === 'number' ? String(sought) : texts.numeral()
    }
    const other = (piece: string): string => {
      if (/^\d+$/.test(piece)) return numeral().padStart(piece.length, '0')
      return random.chance(CHANCES.pieceReplaced) ? texts.token() : piece + texts.token() + random.pick(['', 'a'])
    }
    return example
      .split(separator)
      .map((piece) => (random.chance(CHANCES.pieceChanged) ? other(piece) : piece))
      .join(separator)
  }
}
