import { oneLine } from '../core/values/show.js'
import type { Location } from '../derive/readers/json-schema/documents.js'
import { childOf } from '../derive/readers/json-schema/documents.js'
import type { RequestBody } from './bodies.js'
import { bodyAt } from './bodies.js'
import { type ApiDocument, fieldAt, unusable } from './document.js'
import type { Parameter } from './parameters.js'
import { parametersOf } from './parameters.js'

/** All that the requests of one operation are made from. */
export interface Endpoint {
  readonly method: string
  /** The address that its path is added to, with no slash at its end. */
  readonly base: string
  readonly path: string
  readonly parameters: readonly Parameter[]
  readonly bodies: readonly RequestBody[]
  readonly needsBody: boolean
  /** The media types of the document that cannot be written. */
  readonly unwritten: readonly string[]
}

export interface OperationAt {
  readonly method: string
  readonly path: string
  /** Its path item: what that refers to, and then its own fields. */
  readonly items: readonly Location[]
  readonly location: Location
}

export function endpointOf(
  api: ApiDocument,
  { method, path, items, location }: OperationAt,
  baseUrl: string | undefined,
): Endpoint {
  if (!/^[A-Z][A-Z-]*$/i.test(method) || /^(TRACE|TRACK|CONNECT)$/i.test(method))
    throw unusable(location, `is a ${oneLine(method)}, which a Fetch Request cannot be`)
  const requestBody = api.followed(childOf(location, 'requestBody'))
  // OpenAPI 3.0 says to ignore the body of a GET, and a Request could not carry it.
  const isBodiless = method === 'GET' || method === 'HEAD'
  if (isBodiless && fieldAt(requestBody, 'required') === true)
    throw unusable(requestBody, `is required, but a Fetch Request cannot carry the body of a ${method}`)
  const contents = isBodiless ? [] : api.entriesAt(requestBody, 'content')
  const written = contents.map(([range, content]) => bodyAt(api, range, content))
  const bodies = written
    .filter((body) => body !== undefined)
    .filter((body, i, all) => all.findIndex(({ mediaType }) => mediaType === body.mediaType) === i)
  const unwritten = contents.filter((_, i) => !written[i]).map(([range]) => range)
  const needsBody = contents.length > 0 && fieldAt(requestBody, 'required') === true
  if (needsBody && bodies.length === 0)
    throw unusable(
      requestBody,
      `needs a body in ${unwritten.map(oneLine).join(' or ')}. Only JSON, strings, and forms or multipart/form-data whose schema is an object can be written`,
    )
  const base = baseUrl ?? `http://localhost${basePathOf([location, ...items.toReversed(), api.documents.main])}`
  return {
    method,
    base: base.replace(/\/+$/, ''),
    path,
    parameters: parametersOf(api, [...items, location], path),
    bodies,
    needsBody,
    unwritten,
  }
}

const ORIGIN = /^([a-z][\w+.-]*:)?\/\/[^/]*/i
const HOST_WITHOUT_SCHEME = /^([\w.-]+:\d+|localhost|[\w.-]+\.[a-z]{2,}|\d+(\.\d+){3})(?=\/|$)/i

/** The path of the first server that the nearest of some `owners` names, with its variables at their defaults. */
function basePathOf(owners: readonly Location[]): string {
  const server = Object(owners.map((owner) => Object(fieldAt(owner, 'servers'))[0]).find(Boolean))
  const url = String(server.url ?? '').replace(/\{([^}]+)}/g, (_, name) => server.variables?.[name]?.default ?? name)
  const path = url.replace(ORIGIN, '').replace(HOST_WITHOUT_SCHEME, '')
  return new URL(`http://localhost/${path.replace(/^\/+/, '')}`).pathname
}
