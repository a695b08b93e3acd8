export { checkParallel, type ParallelOptions } from './run/check-parallel.js'
export { InterruptedError } from './run/interrupted-error.js'
