// Gives the library every schema of some published packages, with no options, and counts those that pass.
// The packages are large, so they are installed in .scratch, and are no dependency of the project.
import { execFileSync } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import { explore } from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { operations } from 'exhaust-ts/openapi'

console.warn = () => {}
const ROWS = 20
const FOLDER = resolve('.scratch/schemas')
const dependencies = {
  '@cfworker/json-schema': '4.1.1',
  '@modelcontextprotocol/sdk': '~1.32',
  '@octokit/webhooks-schemas': '~7.6',
  '@transcend-io/privacy-types': '4',
}
mkdirSync(FOLDER, { recursive: true })
writeFileSync(`${FOLDER}/package.json`, JSON.stringify({ private: true, dependencies }))
execFileSync('npm', ['install', '--ignore-scripts'], { cwd: FOLDER, stdio: 'ignore' })
const load = createRequire(`${FOLDER}/`)

const givesValid = (source, isValid, options) => () =>
  explore(source, { rows: ROWS, ...options })
    .toArray()
    .every(isValid)

const zodIn = (name) =>
  Object.values(load(name))
    .filter((each) => each?.safeParse)
    .map((schema) => givesValid(schema, (input) => schema.safeParse(input).success, { inputs: true }))

const codecsIn = (name) =>
  Object.values(load(name))
    .filter((each) => each?.decode && each.is)
    .map((codec) => givesValid(codec, codec.is))

function definitionsIn(name) {
  const { Validator } = load('@cfworker/json-schema')
  const { definitions } = load(name)
  return Object.keys(definitions).map((key) => () => {
    const schema = { definitions, $ref: `#/definitions/${key}` }
    const judge = new Validator(structuredClone(schema), '7')
    return givesValid(jsonSchema(schema), (value) => judge.validate(value).valid)()
  })
}

const makesRequests = (operation) => () =>
  [...operation.valid(), ...operation.invalid().map(({ input }) => input)].every(
    (input) => operation.request(input) instanceof Request,
  )

const operationsIn = (folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => [...operations(JSON.parse(readFileSync(`${folder}/${name}`, 'utf8')))].map(makesRequests))

const sets = {
  'Zod: @modelcontextprotocol/sdk': zodIn('@modelcontextprotocol/sdk/types.js'),
  'io-ts: @transcend-io/privacy-types': codecsIn('@transcend-io/privacy-types'),
  'JSON Schema: @octokit/webhooks-schemas': definitionsIn('@octokit/webhooks-schemas'),
  'OpenAPI: @readme/oas-examples': ['3.0', '3.1'].flatMap((version) =>
    operationsIn(`node_modules/@readme/oas-examples/${version}/json`),
  ),
}

function outcomeOf(trial) {
  try {
    return trial() ? 'pass' : 'the judge refuses a value'
  } catch (error) {
    return error.code ?? error.name
  }
}

for (const [name, trials] of Object.entries(sets)) {
  const counts = { all: trials.length }
  for (const outcome of trials.map(outcomeOf)) counts[outcome] = (counts[outcome] ?? 0) + 1
  console.log(name, counts)
}
