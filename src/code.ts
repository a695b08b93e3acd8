export { constantsIn } from './code/constants-in.js'
export { type Instrumented, instrument } from './code/instrument/instrument.js'
