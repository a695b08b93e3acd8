export const PARAMETER_PLACES = ['path', 'query', 'header', 'cookie'] as const
export type ParameterPlace = (typeof PARAMETER_PLACES)[number]

/**
 * What a request says, before it is written out. Each group of parameters is by name.
 * @example
 * const input: OperationInput = { path: { id: 7 }, body: { name: 'Rex' }, contentType: 'application/json' }
 */
export interface OperationInput {
  path?: Record<string, unknown>
  query?: Record<string, unknown>
  header?: Record<string, unknown>
  cookie?: Record<string, unknown>
  body?: unknown
  contentType?: string
}
