import { expect, test } from 'vitest'
import { expectLawful } from '../support/laws.js'
import { anyTree, arithmeticTree, forAll } from '../support/trees.js'

test('random combinator trees agree with an eager model', () => {
  forAll([anyTree], 300, ({ build, model }) => expectLawful(build, model))
})

test('overlapping unions are counted without a scan', () => {
  forAll([arithmeticTree], 200, ({ build, model }) => {
    expect(build().count({ limit: 0 })).toBe(BigInt(model.length))
    expectLawful(build, model)
  })
})
