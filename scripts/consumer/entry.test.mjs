import { testAll, testCases, testEach } from 'exhaust-ts/vitest'
import * as t from 'io-ts'

const Switch = t.type({ on: t.boolean })

testEach(Switch)('testEach', (value) => Switch.is(value))
testAll(Switch, { fails: true })('testAll', ({ on }) => on)
testCases('testCases', Math.abs, [{ args: [-1], returns: 1 }])
