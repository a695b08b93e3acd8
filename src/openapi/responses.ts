import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { brief, oneLine, quote } from '../core/values/show.js'
import type { Location } from '../derive/readers/json-schema/documents.js'
import { childOf, valueAtPointer } from '../derive/readers/json-schema/documents.js'
import { typesOf } from '../derive/readers/json-schema/keywords.js'
import type { ReadSchema } from '../derive/readers/json-schema/read-schema.js'
import { type ApiDocument, fieldAt, isValidBy, keywordsAtRoot } from './document.js'
import type { OperationAt } from './endpoint.js'
import { bestRange, essenceOf, kindOfMediaType } from './media-types.js'
import { readingsOf } from './styles.js'

/** Responses that have no body, whatever the document says of one. */
const WITHOUT_BODY = [204, 205, 304]

/** A stream that may never end, and so is not read. */
const EVENTS = 'text/event-stream'

/** Compares the responses of one operation with its document. */
export class ResponseChecker {
  private readonly schemas = new Map<string, ReadSchema>()

  constructor(
    private readonly api: ApiDocument,
    private readonly operation: OperationAt,
  ) {}

  /** What is wrong with a response, if anything. Its body can still be read afterwards. */
  async problemOf(response: Response): Promise<string | undefined> {
    const responses = childOf(this.operation.location, 'responses')
    const codes = Object.keys(Object(responses.value)).filter((code) => !code.startsWith('x-'))
    const { status } = response
    const code = [String(status), `${String(status)[0]}XX`, 'DEFAULT'].flatMap((wanted) =>
      codes.filter((each) => each.toUpperCase() === wanted),
    )[0]
    if (code === undefined)
      return `its status is not documented. The document has ${codes.map(oneLine).join(', ') || 'none'}`
    const documented = this.api.followed(childOf(responses, code))
    return this.problemOfHeaders(documented, response.headers) ?? (await this.problemOfBody(documented, response))
  }

  private problemOfHeaders(documented: Location, headers: Headers): string | undefined {
    for (const [name, header] of this.api.entriesAt(documented, 'headers')) {
      if (name.toLowerCase() === 'content-type') continue
      const text = headers.get(name)
      if (text === null && fieldAt(header, 'required') === true) return `it lacks the required header ${oneLine(name)}`
      if (text === null) continue
      const [mediaType = '', content = header] = this.api.entriesAt(header, 'content')[0] ?? []
      const isAllowed = (value: unknown): boolean => isValidBy(this.schemaAt(content), value)
      const readingsIn = kindOfMediaType(mediaType) === 'json' ? parsedJson : readingsOfHeader
      // Cookies are the one header whose lines cannot be joined.
      const lines = name.toLowerCase() === 'set-cookie' ? headers.getSetCookie() : [text]
      const wrong =
        lines.length > 1 && isAllowed(lines) ? undefined : lines.find((line) => !readingsIn(line).some(isAllowed))
      if (wrong !== undefined)
        return `its header ${oneLine(name)} is ${brief(wrong)}, which the document does not allow`
    }
    return undefined
  }

  private async problemOfBody(documented: Location, response: Response): Promise<string | undefined> {
    if (this.operation.method === 'HEAD' || WITHOUT_BODY.includes(response.status)) return undefined
    if (response.bodyUsed)
      throw new ExhaustError(
        'INVALID',
        'checkResponse was given a response whose body has been read. Check it first: the body can still be read after that.',
      )
    const contents = new Map(this.api.entriesAt(documented, 'content'))
    const contentType = response.headers.get('content-type')
    if (contents.size === 0) {
      const text = essenceOf(contentType ?? '') === EVENTS ? EVENTS : await response.clone().text()
      return text === '' ? undefined : `it has the body ${brief(text)}, where none is documented`
    }
    const range = (contentType && bestRange(contentType, [...contents.keys()])) ?? ''
    const content = contents.get(range)
    if (!content || !contentType)
      return `its content type is ${contentType ? quote(contentType) : 'not given'}, and the document has ${[...contents.keys()].map(oneLine).join(', ')}`

    const schema = this.schemaAt(content)
    const isJson = kindOfMediaType(contentType) === 'json'
    // The schema of XML, an image or the like describes no text.
    if (!isJson && essenceOf(contentType) !== 'text/plain') {
      const isOfData = keywordsAtRoot(schema).some(
        (each) => typesOf(each)?.includes('string') === false || each.properties,
      )
      const mayHoldData =
        !range.includes('*') ||
        /xml|yaml|json|cbor|msgpack|protobuf|form/.test(essenceOf(contentType)) ||
        essenceOf(contentType) === EVENTS
      return isOfData && !mayHoldData
        ? `its content type is ${quote(contentType)}, which cannot hold the data that ${oneLine(range)} has a schema for`
        : undefined
    }
    const text = await response.clone().text()
    const readings = isJson ? parsedJson(text) : readingsOf(text)
    if (readings.length === 0) return `its body is no JSON: ${brief(text)}`
    if (readings.some((value) => isValidBy(schema, value))) return undefined
    const { pointer, message } = schema.judge.complaintOf(schema.bundle.root, readings[0])
    return `its body${pointer && ` at ${oneLine(pointer)}`} ${oneLine(message)}, and is ${brief(valueAtPointer(readings[0], pointer))} (${oneLine(content.pointer)})`
  }

  private schemaAt(owner: Location): ReadSchema {
    const schema = this.schemas.get(owner.pointer) ?? this.api.schemaOf(owner, 'response')
    this.schemas.set(owner.pointer, schema)
    return schema
  }
}

const parsedJson = (text: string): unknown[] => unlessThrown(() => [JSON.parse(text)]) ?? []

/** A header may also be a list with spaces, or an object as its keys and values in turn. */
function readingsOfHeader(text: string): unknown[] {
  const tight = text.replace(/,\s+/g, ',')
  const items = tight.split(/[,=]/)
  const objectOf = (reading: number): object =>
    Object.fromEntries(items.flatMap((key, i) => (i % 2 === 0 ? [[key, readingsOf(items[i + 1])[reading]]] : [])))
  return [text, ...readingsOf(tight), objectOf(0), objectOf(1)]
}
