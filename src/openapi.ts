export type { OperationInput } from './openapi/input.js'
export { type Operation, type OperationsOptions, operations } from './openapi/operations.js'
