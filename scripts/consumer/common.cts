import { deepStrictEqual } from 'node:assert'
import { join } from 'node:path'
import { exhaust, range, truthTable } from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { Apply } from 'exhaust-ts/fp-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { operations } from 'exhaust-ts/openapi'
import { checkParallel } from 'exhaust-ts/parallel'
import { checkTable } from 'exhaust-ts/tables'
import { sequenceT } from 'fp-ts/Apply'
import * as t from 'io-ts'

export const Switch = t.partial({ on: t.boolean })
export const switches = exhaust(Switch)
export const Digit = jsonSchema<number>({ type: 'integer', minimum: 0, maximum: 9 })
export const refuse = () => range(1, 0)

const pair: [{ on?: boolean }, number] = sequenceT(Apply)(switches, range(1, 2)).at(-1)
deepStrictEqual(exhaust(Digit).count(), 10n)
deepStrictEqual(pair, [{ on: true }, 2])
deepStrictEqual(truthTable(['日本'], () => 1).format(), 'value  | result\n-------+-------\n"日本" | 1')
deepStrictEqual(constantsIn(join(__dirname, 'subject.cjs')).includes(256), true)
deepStrictEqual(
  operations({ openapi: '3.0.3', paths: { '/': { get: {} } } })[0]
    .valid()
    .count(),
  1n,
)
checkTable(Switch, () => 1, join(__dirname, 'switch.md'), { update: true }).then(({ checked }) =>
  deepStrictEqual(checked, 3),
)
checkParallel(join(__dirname, 'subject.cjs')).then((result) => deepStrictEqual(result, { checked: 256 }))
