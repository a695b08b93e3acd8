import { Ajv } from 'ajv'
import { Ajv2019 } from 'ajv/dist/2019.js'
import { Ajv2020 } from 'ajv/dist/2020.js'
import draft04 from 'ajv-draft-04'
import { once } from '../../../core/memo.js'
import { isObject } from '../../../core/values/plain-data.js'

const byAddress = once(() => {
  const validators = [new draft04.default(), new Ajv(), new Ajv2019(), new Ajv2020()]
  return new Map(
    validators
      .flatMap(({ schemas }) => Object.entries(schemas))
      .map(([address, entry]) => [address.replace(/^https?/, ''), entry?.schema]),
  )
})

/** The meta-schema at an address, as Ajv ships it. That of draft 7 allows nothing that draft 6 forbids, and stands for it. */
export function metaSchemaAt(address: string): object | undefined {
  const schema = address.includes('//json-schema.org/')
    ? byAddress().get(address.replace(/^https?/, '').replace('draft-06', 'draft-07'))
    : undefined
  return isObject(schema) ? schema : undefined
}
