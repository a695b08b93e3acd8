export { checkParallel, type ParallelOptions } from './run/parallel/check-parallel.js'
export { InterruptedError } from './run/parallel/interrupted-error.js'
