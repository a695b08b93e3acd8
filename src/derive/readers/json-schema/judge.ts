import { Ajv2020 } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import { unlessThrown } from '../../../core/errors/errors.js'
import { memoize, once } from '../../../core/memo.js'
import { type Sort, sortOf } from '../../../core/values/plain-data.js'
import type { Test } from '../../leaves/leaves.js'
import { nodeFor } from '../../shapes/nodes.js'
import type { Candidate, Declared, Form } from '../../shapes/shape.js'
import type { Bundle } from './bundle.js'
import { malformed } from './documents.js'
import { type Keywords, regExpOf, type Schema } from './keywords.js'

function newAjv(): Ajv2020 {
  const regExp = Object.assign((source: string) => regExpOf(source), { code: 'new RegExp' })
  const ajv = new Ajv2020({
    strict: false,
    logger: false,
    ownProperties: true,
    validateSchema: false,
    inlineRefs: false,
    code: { regExp, optimize: false },
  })
  formats.default(ajv)
  return ajv
}

/** Schemas with no reference are much alike, within a document and between them, so one validator serves each text. */
const shared = once(newAjv)
const byText = new Map<string, Test>()
const MAX_SHARED = 5000

/** Says whether a value is valid by a part of a bundle. Each part is compiled when it is first asked about. */
export class Judge {
  private readonly ajv = once(() => {
    const ajv = newAjv()
    for (const [name, schema] of this.bundle.definitions) ajv.addSchema(schema, name)
    return ajv
  })

  constructor(private readonly bundle: Bundle) {
    for (const schema of bundle.definitions.values()) this.requireWellFormed(schema)
  }

  accepts(schema: Schema, value: unknown): boolean {
    return typeof schema === 'boolean' ? schema : isJson(value) && this.testFor(schema)(value)
  }

  private readonly testFor = memoize((schema: Keywords): Test => {
    const text = JSON.stringify(schema)
    const isAlone = !text.includes('"$ref"') && byText.size < MAX_SHARED
    const known = byText.get(text)
    if (known) return known
    // A schema that is nothing but a reference to itself overflows the stack, and accepts nothing.
    const validate = unlessThrown(() => (isAlone ? shared() : this.ajv()).compile(schema))
    const test: Test = (value) => unlessThrown(() => validate?.(value)) === true
    if (isAlone) byText.set(text, test)
    return test
  })

  private requireWellFormed(schema: Schema): void {
    if (typeof schema === 'boolean' || shared().validateSchema(schema)) return
    const [{ instancePath, message }] = shared().errors ?? []
    throw malformed(`${this.bundle.pointers.get(schema)}${instancePath}`, `is malformed: it ${message}`)
  }
}

const JSON_SORTS: readonly Sort[] = ['null', 'boolean', 'number', 'string', 'array', 'object']

const isJsonSort = (sort: Sort): boolean => JSON_SORTS.includes(sort)

const isJson = (value: unknown): boolean =>
  isJsonSort(sortOf(value)) && (typeof value !== 'number' || Number.isFinite(value))

export const ANY_JSON = nodeFor('any JSON', anyJson())

export function anyJson(admits: (sort: Sort) => boolean = () => true, declared?: Declared): Form {
  const candidatesFrom = (value: unknown): Candidate[] =>
    isJson(value) && admits(sortOf(value)) ? [{ value, owned: false }] : []
  return { kind: 'sampled', admits: (sort) => isJsonSort(sort) && admits(sort), candidatesFrom, declared }
}
