// json-logic-js runs rules that are written as JSON. Release 1.2.2 crashes on some rules that 2.0.5 can answer.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { check, explore } from 'exhaust-ts'
import { constantsIn, instrument } from 'exhaust-ts/code'
import { expect, test } from 'vitest'
import * as z from 'zod'

const require = createRequire(import.meta.url)

/** Under vitest, the plugin's option `instrument` does this for you. */
function instrumented(release: string) {
  const [file, module] = [require.resolve(release), { exports: { apply() {} } }]
  new Function('module', 'exports', 'console', instrument(readFileSync(file, 'utf8'), file).code)(
    module,
    module.exports,
    { log() {} },
  )
  return module.exports
}
const [old, mended] = ['json-logic-js-1', 'json-logic-js'].map(instrumented)

function crashes(release, { rule, data }) {
  try {
    release.apply(structuredClone(rule), structuredClone(data))
  } catch (error) {
    return error instanceof TypeError && error.message.includes("reading 'length'")
  }
}

const Input = z.object({ rule: z.json(), data: z.json() })
const crashesNoMoreThanLater = (input) => !crashes(old, input) || crashes(mended, input)

test('explore alone misses the fault, though it has the constants of the code', () => {
  const inputs = explore(Input, { constants: constantsIn(require.resolve('json-logic-js-1')) })
  expect(check(inputs, crashesNoMoreThanLater)).toEqual({ checked: 1000 })
})

test('a guided check finds that a rule over a list crashes where there is no list', () => {
  expect(() => check(Input, crashesNoMoreThanLater, { guided: true })).toThrow(/Smallest: .*\{ (all|some|none): /)
})
