import { badArgument, requireEntries, requireOptions } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { Exhaust } from '../core/exhaust.js'
import { once } from '../core/memo.js'
import { isPlainObject } from '../core/values/plain-data.js'
import { oneLine } from '../core/values/show.js'
import { instanceOf } from '../derive/exhaust.js'
import type { InvalidInput } from '../derive/invalid/invalid-inputs.js'
import type { Location } from '../derive/readers/json-schema/documents.js'
import { childOf } from '../derive/readers/json-schema/documents.js'
import { formatsFrom } from '../derive/readers/json-schema/read-schema.js'
import type { JsonSchemaOptions } from '../derive/readers/json-schema/source.js'
import type { Selected } from '../derive/results/missing.js'
import type { ExploreOptions } from '../explore/explore.js'
import { ApiDocument, fieldAt } from './document.js'
import type { OperationAt } from './endpoint.js'
import { endpointOf } from './endpoint.js'
import type { OperationInput } from './input.js'
import { brokenHeaderOf, Inputs } from './inputs.js'
import { requestOf, writtenRequest } from './requests.js'
import { ResponseChecker } from './responses.js'

/**
 * Where the requests go, and what the document may refer to.
 * @example
 * const local: OperationsOptions = { baseUrl: 'http://localhost:3000/v1' }
 */
export interface OperationsOptions extends Omit<JsonSchemaOptions, 'at'> {
  /** Replaces the document's server and its base path. By default it is `http://localhost` with that base path. */
  readonly baseUrl?: string | URL
}

/**
 * One operation of an OpenAPI document.
 * @example
 * const titleOf = (operation: Operation) => `${operation.method} ${operation.path}`
 */
export interface Operation {
  /** Its `operationId`, or else as in `GET /pets/{id}`. */
  readonly id: string
  readonly method: string
  readonly path: string
  /** `explore` over its inputs, 100 by default. The document's own examples come first. */
  valid(options?: Omit<ExploreOptions<OperationInput>, 'inputs' | 'wire'>): Selected<OperationInput>
  /** Inputs that are wrong in one place as they arrive. */
  invalid(): Exhaust<InvalidInput & { readonly input: OperationInput }>
  /** The headers of `init`, such as credentials, replace those that were made up. Redirects are not followed. Nothing is sent. */
  request(input: OperationInput, init?: RequestInit): Request
  /** Rejects unless the status, content type, required headers and body are documented. */
  checkResponse(response: Response): Promise<void>
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'query']

/**
 * The operations of an OpenAPI 3.0, 3.1 or 3.2 document. Each is read when it is first used.
 * @example
 * operations({ openapi: '3.1.0', paths: { '/pets': { get: {} } } }).map(({ id }) => id) // ['GET /pets']
 */
export function operations(document: object, options: OperationsOptions = {}): Operation[] {
  requireOptions('operations', options, ['baseUrl', 'documents', 'formats'])
  requireVersion(document)
  const { documents = {} } = options
  requireEntries('The option documents', documents)
  const baseUrl = options.baseUrl === undefined ? undefined : String(options.baseUrl)
  if (baseUrl !== undefined && !(/^https?:\/\/[^?#]+$/.test(baseUrl) && URL.canParse(baseUrl)))
    throw badArgument('The option baseUrl', 'an address such as http://localhost:3000/v1', baseUrl)

  const api = new ApiDocument(document, documents, formatsFrom(options.formats))
  const paths = childOf(api.documents.main, 'paths')
  const all = Object.keys(Object(paths.value))
    .filter((path) => path.startsWith('/'))
    .flatMap((path) => {
      const own = childOf(paths, path)
      // A path item may have fields of its own beside its reference.
      const items = [...new Set([api.followed(own), own])]
      return items
        .flatMap(methodsIn)
        .map(([method, location]) => operationOf(api, { method, path, items, location }, baseUrl))
    })
  if (all.length === 0)
    console.warn('exhaust-ts: The document has no operation under paths, so a loop over them tests nothing.')
  return all
}

function methodsIn(item: Location): [method: string, location: Location][] {
  const further = childOf(item, 'additionalOperations')
  const usual = Object.keys(Object(item.value)).filter((key) => METHODS.includes(key))
  return [
    ...usual.map((key): [string, Location] => [key.toUpperCase(), childOf(item, key)]),
    ...Object.keys(Object(further.value)).map((key): [string, Location] => [key, childOf(further, key)]),
  ]
}

function requireVersion(document: object): void {
  if (!isPlainObject(document))
    throw badArgument('The document of operations', 'an object', document, 'Parse JSON or YAML first.')
  if ('swagger' in document)
    throw new ExhaustError(
      'INVALID',
      'The document is Swagger 2, and operations reads OpenAPI 3. Convert it: npx swagger2openapi swagger.json -o openapi.json',
    )
  if (!/^3\.[012](\.|$)/.test(String(document.openapi)))
    throw badArgument('The field openapi of the document', '3.0.x, 3.1.x or 3.2.x', document.openapi)
}

function operationOf(api: ApiDocument, at: OperationAt, baseUrl: string | undefined): Operation {
  const { method, path, location } = at
  const id = String(fieldAt(location, 'operationId') ?? `${method} ${path}`)
  const endpoint = once(() => endpointOf(api, at, baseUrl))
  const inputs = once(() => new Inputs(endpoint()))
  const responses = new ResponseChecker(api, at)
  const named = (error: unknown): unknown =>
    error instanceof ExhaustError
      ? new ExhaustError(error.code, `${oneLine(id)}: ${error.message}`, error.paths)
      : error
  const refusingByName = <T>(work: () => T): T => {
    try {
      return work()
    } catch (error) {
      throw named(error)
    }
  }
  return {
    id,
    method,
    path,
    valid: (options = {}) => refusingByName(() => inputs().valid(options)),
    invalid: () => refusingByName(() => instanceOf(inputs().invalid())),
    request: (input, init) =>
      refusingByName(() => requestOf(writtenRequest(endpoint(), input), init, brokenHeaderOf(input))),
    async checkResponse(response) {
      if (typeof response?.clone !== 'function')
        throw badArgument('The response of checkResponse', 'a Fetch Response', response, 'Await it first.')
      const problem = await responses.problemOf(response).catch((error: unknown) => Promise.reject(named(error)))
      if (problem) throw new Error(`${oneLine(id)} answered ${response.status}, but ${problem}.`)
    },
  }
}
