// Zod and Ajv are the judges here. The library only proposes values.
import { Ajv2020 } from 'ajv/dist/2020.js'
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { dice } from '../support/dice.js'
import { upTo } from '../support/laws.js'
import { inZod, mutantsOf, randomSchema, roughValue } from '../support/schemas.js'
import { slow } from '../support/slow.js'

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))
afterEach(() => vi.restoreAllMocks())

const ajv = new Ajv2020({ strict: false, validateSchema: false, code: { optimize: false } })
const seeds = upTo(120 * Number(process.env.RUNS ?? 0.2)).map((i) => 1000 * Number(process.env.SEED ?? 1) + i)
/** A share of mutants is only steady over many schemas, so these do not go by RUNS. */
const mutatedSeeds = upTo(120).map((i) => 1000 + i)
const dialects = {
  Zod: {
    isPlain: true,
    sourceOf: inZod,
    judgeOf(schema) {
      const parser = inZod(schema)
      return (value) => parser.safeParse(value).success
    },
  },
  'JSON Schema': { isPlain: false, sourceOf: jsonSchema, judgeOf: (schema) => ajv.compile(schema) },
}

function roughValues(schema, seed) {
  const random = dice(seed)
  return upTo(600).map(() => roughValue(schema, random))
}

test.for(Object.keys(dialects))('valid and invalid inputs tell a mutant from its schema, in %s', slow, (name) => {
  const { isPlain, sourceOf, judgeOf } = dialects[name]
  const [told, missed] = [[], []]
  for (const seed of mutatedSeeds) {
    const schema = randomSchema(seed, isPlain)
    const [isValid, rough] = [judgeOf(schema), roughValues(schema, seed)]
    if (!rough.some(isValid)) continue
    const valid = [...x.sample(x.validInputs(sourceOf(schema)), 1500)]
    const invalid = Array.from(x.invalidInputs(sourceOf(schema)), ({ input }) => input)
    expect([valid.filter((input) => !isValid(input)), invalid.filter(isValid)]).toEqual([[], []])
    for (const mutant of mutantsOf(schema)) {
      const takes = judgeOf(mutant)
      if (invalid.some(takes) || !valid.every(takes)) told.push(mutant)
      else if (rough.some((value) => takes(value) !== isValid(value)))
        missed.push(`${JSON.stringify(schema)} as ${JSON.stringify(mutant)}`)
    }
  }
  expect(told.length / (told.length + missed.length), missed.slice(0, 3).join('\n')).toBeGreaterThanOrEqual(0.98)
})

/** Each member of a union and each optional key that a value goes through, with its path. */
function* branchesOf(schema, value, path = '', pointer = '') {
  for (const [i, member] of (schema.anyOf ?? schema.oneOf ?? []).entries()) {
    if (!ajv.validate(member, value)) continue
    yield [`${pointer}/${i}`, path]
    yield* branchesOf(member, value, path, `${pointer}/${i}`)
  }
  if (schema.if) yield [`${pointer}/if ${ajv.validate(schema.if, value)}`, path]
  for (const item of schema.items ? value : []) yield* branchesOf(schema.items, item, `${path}[]`, `${pointer}/items`)
  for (const [key, part] of Object.entries(schema.properties ?? {}).filter(([key]) => key in value)) {
    const inner = path ? `${path}.${key}` : key
    yield [`${pointer}/${key}`, inner]
    yield* branchesOf(part, value[key], inner, `${pointer}/${key}`)
  }
}

test.for(Object.keys(dialects))('each branch that has a value gives one or is missing, in %s', (name) => {
  const { isPlain, sourceOf, judgeOf } = dialects[name]
  for (const seed of seeds) {
    const schema = randomSchema(seed, isPlain)
    const branchesIn = (values) => new Map(values.flatMap((value) => [...branchesOf(schema, value)]))
    const inhabited = branchesIn(roughValues(schema, seed).filter(judgeOf(schema)))
    if (inhabited.size === 0) continue
    for (const chosen of [x.validInputs(sourceOf(schema)), x.explore(sourceOf(schema), { inputs: true, rows: 100 })]) {
      const given = branchesIn([...x.sample(chosen, 300), ...x.covering(chosen, { strength: 1 })])
      const isMissing = (path) => chosen.missing.some((gap) => path.startsWith(gap.path))
      expect(
        [...inhabited].filter(([branch, path]) => !given.has(branch) && !isMissing(path)),
        JSON.stringify(schema),
      ).toEqual([])
    }
  }
})
