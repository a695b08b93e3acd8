import { checkEquivalent, range } from 'exhaust-ts'
import { expect, test } from 'vitest'

const years = range(1, 9999)

function isLeapYear(year: number): boolean {
  if (year % 400 === 0) return true
  if (year % 100 === 0) return false
  return year % 4 === 0
}

test('the version with bit masks gives the same answers', () => {
  const withMasks = (year: number) => (year & (year % 25 === 0 ? 15 : 3)) === 0
  expect(checkEquivalent(years, isLeapYear, withMasks)).toEqual({ checked: 9999 })
})

test('one with the wrong mask is caught', () => {
  const mistaken = (year: number) => (year & (year % 25 === 0 ? 7 : 3)) === 0
  expect(() => checkEquivalent(years, isLeapYear, mistaken)).toThrow('value in (200, 600, 1000, ')
})
