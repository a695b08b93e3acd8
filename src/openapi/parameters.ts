import { unchanged } from '../core/spaces/mapped.js'
import { isPlainObject } from '../core/values/plain-data.js'
import { oneLine, quote } from '../core/values/show.js'
import { contentsIn } from '../core/values/substitute.js'
import type { Location } from '../derive/readers/json-schema/documents.js'
import { listedIn } from '../derive/readers/json-schema/keywords.js'
import { type ApiDocument, fieldAt, keywordsAtRoot, unusable } from './document.js'
import type { ParameterPlace } from './input.js'
import { PARAMETER_PLACES } from './input.js'
import { kindOfMediaType } from './media-types.js'
import type { Slot } from './slot.js'
import type { Styled } from './styles.js'
import { canBeStyled, delimiterOf, keepingReserved, percentEncoded, pruned, STYLES, styledText } from './styles.js'

export interface Parameter extends Slot, Styled {
  readonly place: ParameterPlace
  readonly isRequired: boolean
  /** For a parameter with `content`: its value as one string. */
  written(value: unknown): unknown
  /** `canSend`, without the caution about what servers may refuse. */
  canWrite(value: unknown): boolean
}

/** The specification says to ignore parameters of these names, as other fields describe them. */
const IGNORED_HEADERS = ['accept', 'content-type', 'authorization']
/** These are set by whatever sends the request. */
const HEADERS_OF_THE_CLIENT = ['content-length', 'host', 'connection', 'transfer-encoding']
const TOKEN = /^[!#$%&'*+.^_`|~\w-]+$/
/** Latin-1 without control characters, and with no space at either end. */
const HEADER_VALUE = /^(?![ \xa0])[ -~\xa0-\xff]*(?<![ \xa0])$/
/** Servers refuse a longer request line or header. */
const MAX_PARAMETER_LENGTH = 6000

/** The parameters of a path item and of its operation. One of the operation replaces its namesake. */
export function parametersOf(api: ApiDocument, owners: readonly Location[], template: string): Parameter[] {
  const byName = new Map<string, Location>()
  for (const [, location] of owners.flatMap((owner) => api.entriesAt(owner, 'parameters'))) {
    const [place, name] = [fieldAt(location, 'in'), fieldAt(location, 'name')]
    if (place === 'querystring')
      throw unusable(location, 'is a querystring parameter, which cannot be written. Describe it as query parameters')
    if (typeof name !== 'string' || !PARAMETER_PLACES.some((each) => each === place))
      throw unusable(location, 'is no parameter. It needs a name, and in must be path, query, header or cookie')
    const isIgnored =
      place === 'header'
        ? [...IGNORED_HEADERS, ...HEADERS_OF_THE_CLIENT].includes(name.toLowerCase())
        : place === 'path' && !template.includes(`{${name}}`)
    if (!isIgnored) byName.set(`${place} ${place === 'header' ? name.toLowerCase() : name}`, location)
  }
  const stray = namesInTemplate(template).find((name) => !byName.has(`path ${name}`))
  if (stray !== undefined)
    throw unusable(owners[owners.length - 1], `has no parameter for {${oneLine(stray)}} in its path`)
  const names = [...byName.values()].map((location) => String(fieldAt(location, 'name')))
  return Array.from(byName.values(), (location) => parameterAt(api, location, names))
}

export const namesInTemplate = (template: string): string[] =>
  Array.from(template.matchAll(/\{([^}]+)}/g), ([, name]) => name)

/** The style of a parameter, or of a field of a form. */
export function styleAt(location: Location, name: string, place: ParameterPlace): Styled {
  const style = String(fieldAt(location, 'style') ?? STYLES[place][0])
  if (!STYLES[place].includes(style))
    throw unusable(
      location,
      `has the style ${quote(style)}, which is not one for a ${place}. Use ${STYLES[place].join(' or ')}`,
    )
  const keepsReserved = place === 'query' && fieldAt(location, 'allowReserved') === true
  const encode = place === 'header' ? String : keepsReserved ? keepingReserved : percentEncoded
  return { name, style, explode: Boolean(fieldAt(location, 'explode') ?? style === 'form'), encode }
}

/** Whether the keys of a value become names of their own, beside those of the other parameters or fields. */
export const spreads = ({ style, explode }: Styled, value: unknown): value is object =>
  explode && style !== 'deepObject' && isPlainObject(value)

function parameterAt(api: ApiDocument, location: Location, allNames: readonly string[]): Parameter {
  const name = String(fieldAt(location, 'name'))
  const place = PARAMETER_PLACES.find((each) => each === fieldAt(location, 'in')) ?? 'query'
  if (place === 'header' && !TOKEN.test(name))
    throw unusable(location, `is the header ${quote(name)}, which no request can have`)
  const [mediaType, content] = api.entriesAt(location, 'content')[0] ?? []
  const isJson = mediaType !== undefined && kindOfMediaType(mediaType) === 'json'
  const styled = styleAt(content ?? location, name, place)
  const schema = api.schemaOf(content ?? location, 'request', { type: 'string' })
  const written = (value: unknown): unknown => (isJson ? asciiJson(value) : value)
  const listsEmpty = keywordsAtRoot(schema).some((each) => listedIn(each)?.includes(''))

  const fitsPlace = (value: unknown): boolean => {
    if (place === 'header')
      return [styledText(styled, value), ...contentsIn(value).map(String)].every((text) => HEADER_VALUE.test(text))
    if (place === 'path') return !['', '.', '..'].includes(styledText(styled, value))

    return !spreads(styled, value) || Object.keys(value).every((key) => key === name || !allNames.includes(key))
  }
  const canWrite = (value: unknown): boolean =>
    (!content || isJson || typeof value === 'string') &&
    canBeStyled(styled, written(value)) &&
    fitsPlace(written(value))
  // Many servers take an empty value in a query for a mistake or for none, and the specification leaves that to them.
  const mayBeEmpty = place !== 'query' || listsEmpty || fieldAt(location, 'allowEmptyValue') === true
  const canSend = (value: unknown): boolean =>
    canWrite(value) &&
    (mayBeEmpty || ![value].flat().includes('') || isJson) &&
    styledText(styled, written(value)).length <= MAX_PARAMETER_LENGTH
  return {
    ...styled,
    place,
    schema,
    written,
    canWrite,
    canSend,
    isRequired: place === 'path' || fieldAt(location, 'required') === true,
    examples: [location, ...(content ? [content] : [])].flatMap((owner) => api.examplesOf(owner, schema)),
    isText: !isJson,
    delimiter: delimiterOf(styled),
    trimmed: isJson ? unchanged : pruned,
  }
}

/** JSON that any header can carry. */
const asciiJson = (value: unknown): string | undefined =>
  JSON.stringify(value)?.replace(/[^ -~]/g, (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`)
