export { typeIn } from './compiler/type-in.js'
