// Makes copies of a CommonJS module with one small change each, and runs them beside the original.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { compileFunction, runInNewContext } from 'node:vm'
import { parse } from '@babel/parser'
import { sample, values } from 'exhaust-ts'
import { timed } from '../timing.js'

const OTHER_OPERATORS = new Map([
  ['<', ['<=', '>=']],
  ['<=', ['<', '>']],
  ['>', ['>=', '<=']],
  ['>=', ['>', '<']],
  ...[
    ['===', '!=='],
    ['==', '!='],
    ['&&', '||'],
    ['+', '-'],
    ['*', '/'],
  ].flatMap(([one, other]) => [
    [one, [other]],
    [other, [one]],
  ]),
])

/** A change in a loop may never end, and one in a `throw` only rewords a message. */
const LEFT_ALONE = ['WhileStatement', 'DoWhileStatement', 'ForStatement', 'ThrowStatement']

/** The changes to one node, each as the span to replace and its new text. */
function changesTo(node, code) {
  switch (node.type) {
    case 'BinaryExpression':
    case 'LogicalExpression': {
      const start = code.indexOf(node.operator, node.left.end)
      return (OTHER_OPERATORS.get(node.operator) ?? []).map((to) => [{ start, end: start + node.operator.length }, to])
    }
    case 'IfStatement':
    case 'ConditionalExpression':
      return [true, false].map((to) => [node.test, to])
    case 'StringLiteral':
      return node.value === '' ? [] : [[node, '""']]
    case 'NumericLiteral':
      return [[node, node.value + 1]]
    case 'BooleanLiteral':
      return [[node, !node.value]]
    default:
      return []
  }
}

function changesIn(node, code) {
  if (LEFT_ALONE.includes(node.type)) return []
  const children = Object.values(node)
    .flat()
    .filter((child) => child?.type)
  return [...changesTo(node, code), ...children.flatMap((child) => changesIn(child, code))]
}

/** Some packages complain about each bad input. */
const SILENT = { log() {}, warn() {}, error() {} }

/** A function from an input to the module's answer, both as JSON. `undefined` if the module does not load. */
export function answererOf(code, file, call) {
  const module = { exports: {} }
  try {
    compileFunction(code, ['module', 'exports', 'require', 'console'])(
      module,
      module.exports,
      createRequire(file),
      SILENT,
    )
  } catch {
    return undefined
  }
  return (input) => {
    try {
      return JSON.stringify(call(module.exports, JSON.parse(input)))
    } catch (error) {
      return `error: ${error?.message}`
    }
  }
}

const { hasOwn, defineProperties } = Object
const PROTOTYPES = new Map(
  [Object, Array, Function, String, Number, Boolean]
    .flatMap((type) => [type, type.prototype])
    .map((object) => [object, Object.getOwnPropertyDescriptors(object)]),
)

/** A mutant that has lost its guard against `__proto__` would spoil the answers of all later ones. */
function restorePrototypes() {
  for (const [object, descriptors] of PROTOTYPES) {
    for (const key of Reflect.ownKeys(object)) if (!hasOwn(descriptors, key)) delete object[key]
    defineProperties(object, descriptors)
  }
}

/** A mutant may loop for ever on some input. That shows it up, as a test's timeout would. */
function isTrueOrEndless(work, timeout) {
  try {
    return runInNewContext('work()', { work }, { timeout })
  } catch (error) {
    if (error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return true
    throw error
  } finally {
    restorePrototypes()
  }
}

/** A mutant gets so many times as long as the original took, and some seconds on top. */
const PATIENCE = { times: 20, milliseconds: 3000 }

const MOST_MUTANTS = 150

/** Gives a function from a list of inputs to the numbers of the mutants that it shows up, leaving out those `known`. */
export function mutantFinder(file, call) {
  const code = readFileSync(file, 'utf8')
  const original = answererOf(code, file, call)
  const changes = changesIn(parse(code, { attachComment: false }).program, code)
  const mutants = sample(values(changes.keys()), MOST_MUTANTS)
    .toArray()
    .map((index) => changes[index])
    .map(([{ start, end }, to]) => answererOf(code.slice(0, start) + to + code.slice(end), file, call))
    .filter(Boolean)
  return (rows, known = new Set()) => {
    const inputs = [...new Set(Array.from(rows, (row) => JSON.stringify(row)))]
    const { result: answers, milliseconds } = timed(() => inputs.map(original))
    const timeout = Math.ceil(PATIENCE.times * milliseconds + PATIENCE.milliseconds)
    const differs = (mutant) => inputs.some((input, i) => mutant(input) !== answers[i])
    return [...mutants.keys()].filter((i) => !known.has(i) && isTrueOrEndless(() => differs(mutants[i]), timeout))
  }
}
