import { bySize, checkEquivalent } from 'exhaust-ts'
import * as t from 'io-ts'
import { expect, test } from 'vitest'

type Expression = 1 | [Expression, '-' | '*', Expression]

const Expression: t.Type<Expression> = t.recursion('Expression', () =>
  t.union([t.literal(1), t.tuple([Expression, t.keyof({ '-': null, '*': null }), Expression])]),
)

/** `*` binds more tightly than `-`, and both group to the left. */
function parse(text: string): Expression {
  const tokens = [...text]
  const chain = (operator: '-' | '*', operand: () => Expression): Expression => {
    let left = operand()
    while (tokens[0] === operator && tokens.shift()) left = [left, operator, operand()]
    return left
  }
  const difference = (): Expression => chain('-', () => chain('*', atom))
  const atom = (): Expression => {
    if (tokens.shift() === '1') return 1
    const inner = difference()
    tokens.shift()
    return inner
  }
  return difference()
}

const strengthOf = (expression: Expression): number => (expression === 1 ? 3 : expression[1] === '*' ? 2 : 1)

/** An operand on the right needs parentheses unless it binds more tightly than its operator, by `margin`. */
function print(expression: Expression, margin: number): string {
  if (expression === 1) return '1'
  const [left, operator, right] = expression
  const operand = (part: Expression, least: number): string =>
    strengthOf(part) < least ? `(${print(part, margin)})` : print(part, margin)
  return operand(left, strengthOf(expression)) + operator + operand(right, strengthOf(expression) + margin)
}

const expressions = bySize(Expression, 19)
const roundTrip = (margin: number) =>
  checkEquivalent(
    expressions,
    (tree) => tree,
    (tree) => parse(print(tree, margin)),
  )

test('the parser reads back every expression of up to six operators', () => {
  expect(roundTrip(1)).toEqual({ checked: 1 + 2 + 8 + 40 + 224 + 1344 + 8448 })
})

test('a printer that omits too many parentheses fails first on 1-(1-1)', () => {
  expect(() => roundTrip(0)).toThrow(expect.objectContaining({ counterexample: [1, '-', [1, '-', 1]] }))
})
