export { constantsIn } from './code/constants-in.js'
