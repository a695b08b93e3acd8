import { Ajv2020 } from 'ajv/dist/2020.js'
import formats from 'ajv-formats'
import { unlessThrown } from '../../../core/errors/errors.js'
import { memoize, once } from '../../../core/memo.js'
import { type Sort, sortOf } from '../../../core/values/plain-data.js'
import type { Test } from '../../leaves/leaves.js'
import { quickTestOf } from '../../leaves/slow-patterns.js'
import { nodeFor } from '../../shapes/nodes.js'
import type { Candidate, Declared, Form } from '../../shapes/shape.js'
import type { Bundle } from './bundle.js'
import { regExpOf } from './dialects.js'
import { malformed, valueAtPointer } from './documents.js'
import { type Keywords, OTHER_SORT, type Schema, SORT_KEYWORD } from './keywords.js'
import { strictUriFormat } from './uris.js'
import { isWide, testByKeys } from './wide-objects.js'

export const INT64 = 2 ** 63

function newAjv({ allErrors = false, tracksEvaluated = false } = {}): Ajv2020 {
  const regExp = Object.assign((source: string) => quickTestOf(regExpOf(source)), { code: 'new RegExp' })
  const ajv = new Ajv2020({
    strict: false,
    logger: false,
    ownProperties: true,
    validateSchema: false,
    inlineRefs: false,
    allErrors,
    code: { regExp, optimize: false },
  })
  // Its tracking throws where patternProperties follows a branch that failed. The constructor always turns it on.
  ajv.opts.unevaluated = tracksEvaluated
  // For an array that ends before the first prefix item, its code skips the keywords that follow, such as contains.
  const prefixItems = Object(ajv.getKeyword('prefixItems'))
  ajv.removeKeyword('prefixItems').addKeyword({ ...prefixItems, before: 'unevaluatedItems' })
  formats.default(ajv)
  for (const name of ['uri', 'uri-reference'] as const) ajv.addFormat(name, strictUriFormat(name))
  ajv.addFormat('int64', { type: 'number', validate: (value) => Number.isInteger(value) && Math.abs(value) <= INT64 })
  ajv.removeKeyword('multipleOf').addKeyword({
    keyword: 'multipleOf',
    type: 'number',
    errors: false,
    validate: (step: number, value: number) => isMultiple(value, step),
  })
  return ajv
}

/** In decimals, as they are written: 0.3 is a multiple of 0.1, though no float is three times another there. */
function isMultiple(value: number, step: number): boolean {
  if (Number.isInteger(value) && Number.isInteger(step)) return value % step === 0
  const [ours, theirs] = [value, step].map((number) => {
    const [digits, exponent] = number.toExponential().split('e')
    return { digits: BigInt(digits.replace('.', '')), exponent: Number(exponent) - (digits.split('.')[1]?.length ?? 0) }
  })
  const scaled = ({ digits, exponent }: typeof ours): bigint =>
    digits * 10n ** BigInt(exponent - Math.min(ours.exponent, theirs.exponent))
  return scaled(ours) % scaled(theirs) === 0n
}

/** Ajv nests its code once for each keyword, unless it is to find all errors. A schema with a longer text would be too deep. */
const MAX_NESTED_TEXT = 20_000

/** Schemas with no reference are much alike, within a document and between them, so one validator serves each text. */
const shared = once(() => newAjv())
const byText = new Map<string, Test>()
const MAX_SHARED = 5000

/** Says whether a value is valid by a part of a bundle. Each part is compiled when it is first asked about. */
export class Judge {
  private readonly nested = once(() => this.ajvForBundle(false))
  private readonly flat = once(() => this.ajvForBundle(true))
  private readonly hasOtherSorts: boolean

  constructor(private readonly bundle: Bundle) {
    this.hasOtherSorts = bundle.uses(SORT_KEYWORD)
    for (const schema of bundle.definitions.values()) this.requireWellFormed(schema)
  }

  accepts(schema: Schema, value: unknown): boolean {
    return typeof schema === 'boolean' ? schema : (isJson(value) || this.hasOtherSorts) && this.testFor(schema)(value)
  }

  /** Where a value that a schema rejects is wrong, as a JSON pointer, and how. The deepest complaint is the most telling. */
  complaintOf(schema: Schema, value: unknown, above = ''): { pointer: string; message: string } {
    const validate = typeof schema === 'boolean' ? undefined : this.flat().compile(schema)
    validate?.(value)
    const complaints = (validate?.errors ?? []).map(({ instancePath, keyword, schemaPath, message = 'is wrong' }) => {
      const target =
        keyword === '$ref'
          ? this.bundle.definitions.get(String(valueAtPointer(schema, decodeURIComponent(schemaPath))))
          : undefined
      const pointer = above + instancePath
      return target === undefined
        ? { pointer, message: keyword === 'false schema' ? 'is not allowed' : message }
        : this.complaintOf(target, valueAtPointer(value, instancePath), pointer)
    })
    const depthOf = ({ pointer }: { pointer: string }): number => pointer.split('/').length
    return complaints.toSorted((a, b) => depthOf(b) - depthOf(a))[0] ?? { pointer: above, message: 'is not allowed' }
  }

  private ajvForBundle(allErrors: boolean): Ajv2020 {
    const { bundle } = this
    const tracksEvaluated = bundle.uses('unevaluatedItems', 'unevaluatedProperties')
    const ajv = newAjv({ allErrors, tracksEvaluated })
    ajv.addKeyword({
      keyword: 'passes',
      errors: false,
      validate: (position: number, value: unknown) => bundle.tests[position](value),
    })
    ajv.addKeyword({
      keyword: SORT_KEYWORD,
      errors: false,
      validate: (sort: string, value: unknown) => sort === OTHER_SORT || sortOf(value) === sort,
    })
    if (tracksEvaluated) {
      for (const [name, schema] of bundle.definitions) ajv.addSchema(schema, name)
      return ajv
    }
    // Ajv would compile all that a schema refers to at once. This way a definition waits until a value reaches it.
    const follow = (name: string, value: unknown): boolean => this.passes(bundle.definitions.get(name) ?? true, value)
    return ajv.removeKeyword('$ref').addKeyword({ keyword: '$ref', errors: false, validate: follow })
  }

  /** `accepts` for a part of a value, which need not be JSON. */
  private readonly passes = (schema: Schema, value: unknown): boolean =>
    typeof schema === 'boolean' ? schema : this.testFor(schema)(value)

  private readonly testFor = memoize((schema: Keywords): Test => {
    if (isWide(schema)) return testByKeys(schema, this.passes)
    const text = JSON.stringify(schema)
    const isLong = text.length > MAX_NESTED_TEXT
    const isAlone = !isLong && !/"(\$ref|passes|x-exhaust-sort|unevaluated\w+)"/.test(text) && byText.size < MAX_SHARED
    const known = byText.get(text)
    if (known) return known
    // A schema that is nothing but a reference to itself overflows the stack, and accepts nothing.
    const validate = unlessThrown(() => (isAlone ? shared() : isLong ? this.flat() : this.nested()).compile(schema))
    const test: Test = (value) => unlessThrown(() => validate?.(value)) === true
    if (isAlone) byText.set(text, test)
    return test
  })

  private requireWellFormed(schema: Schema): void {
    if (typeof schema === 'boolean' || shared().validateSchema(schema)) return
    const [{ instancePath, message }] = shared().errors ?? []
    throw malformed(`${this.bundle.pointerOf(schema)}${instancePath}`, `is malformed: it ${message}`)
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
