import type { Constant } from '../derive/options/constants.js'
import type { Bindings } from './bindings.js'
import { at, bare, isCall, keysTo, type Syntax } from './syntax.js'

type Inverse = (result: number, operand: number) => number

/** For `x + operand`, and for `operand + x`. */
const INVERSES: Readonly<Partial<Record<string, readonly [Inverse, Inverse]>>> = {
  '+': [(result, operand) => result - operand, (result, operand) => result - operand],
  '-': [(result, operand) => result + operand, (result, operand) => operand - result],
  '*': [(result, operand) => result / operand, (result, operand) => result / operand],
  '/': [(result, operand) => result * operand, (result, operand) => operand / result],
}

const KEEPS_NUMBER = /^(Math\.(round|floor|ceil|trunc|abs)|Number|parseInt|parseFloat)$/

/** How many operations and names are undone in a row. */
const MOST_STEPS = 12

/** What an input has to be for some arithmetic on it to give the `results`: 49.99, for `Math.round(price * 100) === 4999`. */
export function solved(expression: Syntax | undefined, results: readonly Constant[], bindings: Bindings): number[] {
  let numbers = results.filter((result) => typeof result === 'number')
  let hasChanged = false
  let node = bare(expression)
  for (let steps = 0; node && numbers.length > 0 && steps < MOST_STEPS; steps++) {
    const inverses = node.type === 'BinaryExpression' ? INVERSES[node.operator ?? ''] : undefined
    if (!inverses) {
      node = bare(passedOnBy(node, bindings))
      continue
    }
    const sides = [at(node, 'left'), at(node, 'right')]
    const unknown = sides.findIndex((side) => bindings.valueOf(side) === undefined)
    const operand = bindings.valueOf(sides[1 - unknown])
    if (typeof operand !== 'number') break
    numbers = numbers.map((result) => inverses[unknown](result, operand))
    hasChanged = true
    node = bare(sides[unknown])
  }
  return hasChanged ? numbers.filter(Number.isFinite) : []
}

/** The expression whose number a name or a call stands for, give or take its rounding. */
function passedOnBy(node: Syntax, bindings: Bindings): Syntax | undefined {
  if (isCall(node)) return KEEPS_NUMBER.test(keysTo(at(node, 'callee')).join('.')) ? at(node, 'arguments') : undefined
  const [definition, other] = bindings.definitionsOf(node, 0)
  return other ? undefined : definition
}
