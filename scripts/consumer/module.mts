import { deepStrictEqual, throws } from 'node:assert'
import { covering, type Exhaust, ExhaustError, exhaust, literal, record, truthTable, union } from 'exhaust-ts'
import { Apply } from 'exhaust-ts/fp-ts'
import { checkParallel } from 'exhaust-ts/parallel'
import { sequenceS } from 'fp-ts/lib/Apply.js'
import { refuse, Switch, switches } from './common.cjs'

// An instance or an error from the CommonJS build works in this one.
const mixed: Exhaust<{ on?: boolean }> = union(record({ on: literal(true) }), switches, exhaust(Switch))
deepStrictEqual([...mixed], [{ on: true }, {}, { on: false }])
deepStrictEqual(truthTable(switches.reverse(), () => 1).columns, ['on', 'result'])
deepStrictEqual(covering({ a: switches, b: switches }).count(), 9n)
throws(refuse, ExhaustError)

const named: { a: { on?: boolean } } = sequenceS(Apply)({ a: switches }).at(0)
deepStrictEqual(named, { a: {} })
deepStrictEqual(await checkParallel(new URL('subject.cjs', import.meta.url)), { checked: 256 })
