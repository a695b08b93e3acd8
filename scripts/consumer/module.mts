import { deepStrictEqual, throws } from 'node:assert'
import { bySize, covering, type Exhaust, ExhaustError, exhaust, literal, record, truthTable, union } from 'exhaust-ts'
import { Apply } from 'exhaust-ts/fp-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { checkParallel } from 'exhaust-ts/parallel'
import { sequenceS } from 'fp-ts/lib/Apply.js'
import { Digit, refuse, Switch, switches } from './common.cjs'

// An instance or an error from the CommonJS build works in this one.
const mixed: Exhaust<{ on?: boolean }> = union(record({ on: literal(true) }), switches, exhaust(Switch))
deepStrictEqual([...mixed], [{ on: true }, {}, { on: false }])
deepStrictEqual(truthTable(switches.reverse(), () => 1).columns, ['on', 'result'])
deepStrictEqual(covering({ a: switches, b: switches }).count(), 9n)
const digits: number[] = [...union(Digit, jsonSchema<number>({ enum: [9, 10] }))]
deepStrictEqual([digits.length, bySize(switches, 1).count()], [11, 1n])
throws(refuse, ExhaustError)

const named: { a: { on?: boolean } } = sequenceS(Apply)({ a: switches }).at(0)
deepStrictEqual(named, { a: {} })
deepStrictEqual(await checkParallel(new URL('subject.cjs', import.meta.url)), { checked: 256 })
