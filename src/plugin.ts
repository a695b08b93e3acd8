export { type ExhaustPlugin, exhaustPlugin } from './plugin/plugin.js'
