import { exhaustPlugin } from 'exhaust-ts/plugin'

export default { plugins: [exhaustPlugin()] }
