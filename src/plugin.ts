export { type ExhaustPlugin, exhaustPlugin, type PluginOptions } from './plugin/plugin.js'
