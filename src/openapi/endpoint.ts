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
  readonly item: Location
  readonly location: Location
}

export function endpointOf(
  api: ApiDocument,
  { method, path, item, location }: OperationAt,
  baseUrl: string | undefined,
): Endpoint {
  if (method === 'TRACE') throw unusable(location, 'is a TRACE, which a Fetch Request cannot be')
  const requestBody = api.followed(childOf(location, 'requestBody'))
  // OpenAPI 3.0 says to ignore the body of a GET, and a Request could not carry it.
  const contents = method === 'GET' || method === 'HEAD' ? [] : api.entriesAt(requestBody, 'content')
  const written = contents.map(([range, content]) => bodyAt(api, range, content))
  const bodies = written
    .filter((body) => body !== undefined)
    .filter((body, i, all) => all.findIndex(({ mediaType }) => mediaType === body.mediaType) === i)
  const unwritten = contents.filter((_, i) => !written[i]).map(([range]) => range)
  const needsBody = contents.length > 0 && fieldAt(requestBody, 'required') === true
  if (needsBody && bodies.length === 0)
    throw unusable(
      requestBody,
      `needs a body in ${unwritten.map(oneLine).join(' or ')}. Only JSON, forms, multipart/form-data and strings can be written`,
    )
  const base = baseUrl ?? `http://localhost${basePathOf([location, item, api.documents.main])}`
  return {
    method,
    base: base.replace(/\/+$/, ''),
    path,
    parameters: parametersOf(api, [item, location], path),
    bodies,
    needsBody,
    unwritten,
  }
}

/** The path of the first server that the nearest of some `owners` names, with its variables at their defaults. */
function basePathOf(owners: readonly Location[]): string {
  const server = Object(owners.map((owner) => Object(fieldAt(owner, 'servers'))[0]).find(Boolean))
  const url = String(server.url ?? '').replace(/\{([^}]+)}/g, (_, name) => server.variables?.[name]?.default ?? name)
  return new URL(url.replace(/^([a-z][\w+.-]*:)?\/\/[^/]*/i, '').replace(/^\/+/, '/'), 'http://localhost').pathname
}
