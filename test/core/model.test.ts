import * as x from 'exhaust-ts'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { expectLawful } from '../support/laws.js'
import { anyTree, arithmeticTree, forAll, given } from '../support/trees.js'

test('random combinator trees agree with an eager model', () => {
  forAll([anyTree], 300, ({ build, model }) => expectLawful(build, model, { given }))
})

test('overlapping unions are counted without a scan', () => {
  forAll([arithmeticTree], 200, ({ build, model }) => {
    expect(build().count({ limit: 0 })).toBe(BigInt(model.length))
    expectLawful(build, model)
  })
})

test('counts agree with iteration where values are new instances or closures, and parts are shared', () => {
  class Box {}
  const shared = [
    x.boolean,
    x.literal(false),
    x.boolean.map(() => new Box()),
    x.boolean.map((bit) => bit && (() => bit)),
    x.named({ box: () => new Box(), closure: () => () => {} }),
    x.functionOf(x.boolean, x.boolean),
    x.functionOf(
      x.unit,
      x.unit.map(() => new Box()),
    ),
    x.boolean.flatMap((bit) => [bit, new Box()]),
    x.setOf(x.boolean.map((bit) => bit && new Box())),
  ]
  const { space } = fc.letrec((tie) => {
    const parts = (minLength, maxLength) => fc.array(tie('space'), { minLength, maxLength })
    const triples = fc.array(fc.constantFrom(...shared), { minLength: 3, maxLength: 3 }).map((all) => x.tuple(...all))
    return {
      space: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom(...shared),
        parts(2, 2).map((all) => x.tuple(...all)),
        parts(2, 3).map((all) => x.union(...all)),
        fc.array(triples, { minLength: 2, maxLength: 4 }).map((all) => x.union(...all)),
      ),
    }
  })
  forAll([space], 300, (instance) => {
    const { length } = [...instance]
    expect([instance.count(), [...instance.reverse()].length]).toEqual([BigInt(length), length])
  })
})
