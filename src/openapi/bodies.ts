import { unchanged } from '../core/spaces/mapped.js'
import { absent } from '../core/values/markers.js'
import { isObject, isPlainObject } from '../core/values/plain-data.js'
import { oneLine } from '../core/values/show.js'
import { instancesIn } from '../core/values/substitute.js'
import type { Test } from '../derive/leaves/leaves.js'
import { keywordsOf } from '../derive/readers/json-schema/apart.js'
import type { Location } from '../derive/readers/json-schema/documents.js'
import { childOf } from '../derive/readers/json-schema/documents.js'
import { typesOf } from '../derive/readers/json-schema/keywords.js'
import type { ReadSchema } from '../derive/readers/json-schema/read-schema.js'
import { arrivesUnchanged } from '../derive/readers/wire.js'
import { type ApiDocument, fieldAt, keywordsAtRoot } from './document.js'
import type { BodyKind } from './media-types.js'
import { concreteMediaType, kindOfMediaType } from './media-types.js'
import { spreads, styleAt } from './parameters.js'
import type { Slot } from './slot.js'
import type { Styled } from './styles.js'
import { canBeStyled, isWellFormed, pairsOf, pruned, scalarText } from './styles.js'

/** The body of a request in one media type. */
export interface RequestBody extends Slot {
  readonly mediaType: string
  write(value: unknown): { readonly contentType: string; readonly content: string | Blob }
}

type Writer = Pick<RequestBody, 'isText' | 'trimmed' | 'canSend' | 'write'>

/** `undefined` for a media type that cannot be written, such as XML for an object. */
export function bodyAt(api: ApiDocument, range: string, location: Location): RequestBody | undefined {
  // A stream of items, or parts by position.
  if (['itemSchema', 'prefixEncoding', 'itemEncoding'].some((key) => fieldAt(location, key) !== undefined))
    return undefined
  const isBinary = fieldAt(childOf(location, 'schema'), 'format') === 'binary'
  const mediaType =
    isBinary && /^(\*|application)\/\*/.test(range) ? 'application/octet-stream' : concreteMediaType(range)
  const kind = kindOfMediaType(mediaType)
  const schema = api.schemaOf(
    location,
    'request',
    { json: {}, form: { type: 'object' }, multipart: { type: 'object' }, text: { type: 'string' } }[kind],
  )
  const writer = writerOf(kind, mediaType, schema, (name) => childOf(childOf(location, 'encoding'), name))
  return writer && { ...writer, mediaType, schema, examples: api.examplesOf(location, schema) }
}

function writerOf(
  kind: BodyKind,
  contentType: string,
  schema: ReadSchema,
  encodingOf: (name: string) => Location,
): Writer | undefined {
  const isOfObjects = keywordsAtRoot(schema).every((each) => typesOf(each)?.includes('object') ?? true)
  switch (kind) {
    case 'json':
      return {
        isText: false,
        trimmed: unchanged,
        canSend: (value) => arrivesUnchanged(value, 'json'),
        write: (value) => ({ contentType, content: JSON.stringify(value) }),
      }
    case 'form':
      return isOfObjects ? formWriter(contentType, fieldNameTest(schema), encodingOf) : undefined
    case 'multipart':
      return isOfObjects ? multipartWriter(schema, encodingOf) : undefined
    case 'text': {
      const isOfText = keywordsAtRoot(schema).every(
        (each) => (typesOf(each)?.includes('string') ?? !each.properties) && !each.items,
      )
      // An empty body cannot be told from none, and a decoder drops a byte order mark.
      const canSend: Test = (value) => typeof value === 'string' && /^[^\ufeff]/.test(value) && isWellFormed(value)
      return isOfText
        ? { isText: true, trimmed: unchanged, canSend, write: (value) => ({ contentType, content: String(value) }) }
        : undefined
    }
  }
}

const trimmedFields = (value: unknown): unknown =>
  isPlainObject(value)
    ? Object.fromEntries(
        Object.entries(value)
          .map(([key, part]) => [key, pruned(part)])
          .filter(([, part]) => part !== absent),
      )
    : value

/** Many servers read brackets as nesting, so only a name that the schema has, such as `files[]`, may hold them. */
function fieldNameTest({ bundle }: ReadSchema): (name: string) => boolean {
  const declared = new Set(bundle.all.flatMap(({ properties = {} }) => Object.keys(properties)))
  return (name) =>
    name !== '' &&
    isWellFormed(name) &&
    !/["\\\p{Cc}]/u.test(name) &&
    !(name in {}) &&
    (declared.has(name) || !/[[\]]/.test(name))
}

const isBytes = (value: unknown): value is Blob | Uint8Array | ArrayBuffer =>
  value instanceof Blob || value instanceof Uint8Array || value instanceof ArrayBuffer

const hasObjects = (value: unknown): boolean => [value].flat().some(isObject)

function formWriter(
  contentType: string,
  isFieldName: (name: string) => boolean,
  encodingOf: (name: string) => Location,
): Writer {
  /** A field that is given no style is JSON if it holds an object, or if its `contentType` says so. */
  const fieldOf = (name: string, value: unknown): [Styled, unknown] => {
    const encoding = encodingOf(name)
    const hasStyle = ['style', 'explode', 'allowReserved'].some((key) => fieldAt(encoding, key) !== undefined)
    const isJson =
      !hasStyle && (hasObjects(value) || kindOfMediaType(String(fieldAt(encoding, 'contentType'))) === 'json')
    return [
      styleAt(encoding, name, 'query'),
      isJson ? (Array.isArray(value) ? value.map((item) => JSON.stringify(item)) : JSON.stringify(value)) : value,
    ]
  }
  const fieldsOf = (form: unknown): [Styled, unknown][] =>
    Object.entries(Object(form)).map(([name, value]) => fieldOf(name, value))
  const isApart = (styled: Styled, value: unknown, form: object): boolean =>
    !spreads(styled, value) || Object.keys(value).every((key) => !(key in form))
  return {
    isText: true,
    trimmed: trimmedFields,
    canSend: (form) =>
      isPlainObject(form) &&
      instancesIn([form]).length === 0 &&
      fieldsOf(form).every(
        ([styled, value]) => isFieldName(styled.name) && canBeStyled(styled, value) && isApart(styled, value, form),
      ),
    write: (form) => ({
      contentType,
      content: fieldsOf(form)
        .flatMap(([styled, value]) => pairsOf(styled, value))
        .join('&'),
    }),
  }
}

function multipartWriter(schema: ReadSchema, encodingOf: (name: string) => Location): Writer {
  const { bundle } = schema
  const isFieldName = fieldNameTest(schema)
  const isFile = (name: string): boolean => {
    const all = new Set(
      bundle.all.flatMap(({ properties = {} }) =>
        Object.hasOwn(properties, name) ? keywordsOf(properties[name], bundle) : [],
      ),
    )
    for (const { items = true, anyOf = [], oneOf = [] } of all)
      for (const inner of [items, ...anyOf, ...oneOf].flatMap((each) => keywordsOf(each, bundle))) all.add(inner)
    return [...all].some(
      (field) => field.format === 'binary' || field.contentMediaType !== undefined || Object.keys(field).length === 0,
    )
  }
  const partOfBytes = (name: string, bytes: Blob | Uint8Array | ArrayBuffer): (string | Blob)[] => {
    const { name: file = 'file', type } = Object(bytes)
    const disposition = `Content-Disposition: form-data; name="${name}"; filename="${file.replace(/["\r\n]/g, encodeURIComponent)}"`
    return [`${disposition}\r\nContent-Type: ${type || 'application/octet-stream'}\r\n\r\n`, new Blob([Object(bytes)])]
  }
  const partOf = (name: string, value: unknown): string => {
    const declared = fieldAt(encodingOf(name), 'contentType')
    const usual = isObject(value) ? 'application/json' : isFile(name) ? 'application/octet-stream' : undefined
    const type = typeof declared === 'string' ? oneLine(concreteMediaType(declared)) : usual
    const file = isFile(name) && !isObject(value) ? '; filename="file"' : ''
    const text =
      isObject(value) || (!file && kindOfMediaType(type ?? '') === 'json') ? JSON.stringify(value) : scalarText(value)
    return [
      `Content-Disposition: form-data; name="${name}"${file}`,
      ...(type ? [`Content-Type: ${type}`] : []),
      '',
      text,
    ].join('\r\n')
  }
  const isPart = (value: unknown): boolean =>
    value !== null &&
    !Array.isArray(value) &&
    (isBytes(value) || !isObject(value) || arrivesUnchanged(value, 'json')) &&
    (typeof value !== 'string' || (isWellFormed(value) && !value.startsWith('\ufeff')))
  const isField = ([name, value]: [string, unknown]): boolean =>
    isFieldName(name) && [value].flat().length > 0 && [value].flat().every(isPart)
  return {
    isText: true,
    trimmed: (form) =>
      isPlainObject(form)
        ? Object.fromEntries(Object.entries(form).filter(([, value]) => value !== null && [value].flat().length > 0))
        : form,
    // A multipart body has at least one part.
    canSend: (form) => isPlainObject(form) && Object.keys(form).length > 0 && Object.entries(form).every(isField),
    write(form) {
      const parts = Object.entries(Object(form)).flatMap(([name, value]) =>
        [value].flat().map((item) => (isBytes(item) ? partOfBytes(name, item) : [partOf(name, item)])),
      )
      const hasBytes = parts.some(({ length }) => length > 1)
      // A file cannot be searched without waiting for it.
      let boundary = hasBytes ? `exhaust-ts-${crypto.randomUUID()}` : 'exhaust-ts'
      while (parts.some(([text]) => String(text).includes(boundary))) boundary += '-x'
      const pieces = [...parts.flatMap((part) => [`--${boundary}\r\n`, ...part, '\r\n']), `--${boundary}--\r\n`]
      return {
        contentType: `multipart/form-data; boundary=${boundary}`,
        content: hasBytes ? new Blob(pieces) : pieces.join(''),
      }
    },
  }
}
