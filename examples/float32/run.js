// Checks all 4,278,190,083 floats: node examples/float32/run.js
import { checkParallel } from 'exhaust-ts/parallel'

const started = performance.now()
const { checked } = await checkParallel(new URL('rounding.js', import.meta.url))
console.log(`${checked} values passed in ${((performance.now() - started) / 1000).toFixed(1)} s`)
