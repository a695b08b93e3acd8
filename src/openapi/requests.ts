import { requireOptions } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { brief, quote } from '../core/values/show.js'
import type { RequestBody } from './bodies.js'
import type { Endpoint } from './endpoint.js'
import type { OperationInput, ParameterPlace } from './input.js'
import { PARAMETER_PLACES } from './input.js'
import type { Parameter } from './parameters.js'
import { pairsOf, styledText } from './styles.js'

/** A request as text. */
export interface WrittenRequest {
  readonly method: string
  readonly url: string
  readonly headers: readonly [name: string, value: string][]
  readonly body: string | Blob | undefined
}

/** Writes an input out. It is refused unless it would arrive as it is, be it valid or not. */
export function writtenRequest(endpoint: Endpoint, input: OperationInput): WrittenRequest {
  requireOptions('request', input, [...PARAMETER_PLACES, 'body', 'contentType'])
  const given = (place: ParameterPlace): [Parameter, unknown][] =>
    Object.entries(input[place] ?? {})
      .filter(([, value]) => value !== undefined)
      .map(([name, value]) => {
        const parameter = endpoint.parameters.find((each) => each.place === place && each.name === name)
        if (!parameter)
          throw unsendable(
            `has the ${place} parameter ${quote(name)}, which the operation lacks. Add further headers with init`,
          )
        if (!parameter.canWrite(value))
          throw unsendable(
            `has ${brief(value)} for ${quote(name)}, which a ${place} parameter of its style cannot carry`,
          )
        return [parameter, parameter.written(value)]
      })
  const pairsAt = (place: ParameterPlace): string[] =>
    given(place).flatMap(([parameter, value]) => pairsOf(parameter, value))

  const segments = new Map(given('path').map(([parameter, value]) => [parameter.name, styledText(parameter, value)]))
  const path = endpoint.path.replace(/#.*/, '').replace(/\{([^}]+)}/g, (_, name) => {
    const segment = segments.get(name)
    if (segment === undefined) throw unsendable(`has no path parameter ${quote(name)}`)
    return segment
  })
  const [query, cookies] = [pairsAt('query').join('&'), pairsAt('cookie').join('; ')]
  const headers = given('header').map(([parameter, value]): [string, string] => [
    parameter.name,
    styledText(parameter, value),
  ])
  if (cookies) headers.push(['cookie', cookies])
  const body = input.body === undefined ? undefined : writtenBody(endpoint, input)
  if (body) headers.push(['content-type', body.contentType])
  return {
    method: endpoint.method,
    url: endpoint.base + path + (query && (path.includes('?') ? '&' : '?')) + query,
    headers,
    body: body?.content,
  }
}

function writtenBody(
  { bodies }: Endpoint,
  { body: value, contentType = bodies[0]?.mediaType }: OperationInput,
): ReturnType<RequestBody['write']> {
  const body = bodies.find(({ mediaType }) => mediaType === contentType)
  if (!body) throw unsendable(`has a body in ${brief(contentType)}, which the operation does not take`)
  if (!body.canSend(value)) throw unsendable(`has the body ${brief(value)}, which ${body.mediaType} cannot carry`)
  return body.write(value)
}

const unsendable = (problem: string): ExhaustError => new ExhaustError('INVALID', `The input ${problem}.`)

/**
 * A header of `init` replaces that of the input, which was made up, and cookies are joined. But the header that is
 * `broken` on purpose stays as the input has it, or lacks it.
 */
export function requestOf(
  { method, url, headers, body }: WrittenRequest,
  init: RequestInit = {},
  broken?: string,
): Request {
  const all = new Headers(init.headers)
  if (broken !== undefined) all.delete(broken)
  for (const [name, value] of headers) {
    if (name === 'cookie' && all.has(name)) all.set(name, `${all.get(name)}; ${value}`)
    else if (name === 'content-type' || !all.has(name)) all.set(name, value)
  }
  return new Request(url, { redirect: 'manual', ...init, method, headers: all, body })
}
