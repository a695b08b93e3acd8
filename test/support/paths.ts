import { absent } from 'exhaust-ts'
import { keyOf } from './laws.js'

const isVariant = (value) => typeof value === 'object' && value !== null && '_tag' in value
const isContainer = (value) => Array.isArray(value) || value?.constructor === Object
const isOneCell = (value) => !isContainer(value) || (isVariant(value) && isOneCell(value.value))

/** The cell for a value at a path: `{}` or `[]` for a container, and nothing inside an Option that is shown whole. */
export function cellAt(value, path) {
  const keys = path.match(/[^.[\]]+|\[\d+]/g)
  let cell = value
  for (const key of keys) {
    const name = key.replace(/[[\]]/g, '')
    if (isOneCell(cell) || Array.isArray(cell) !== key.startsWith('[') || !Object.hasOwn(cell, name)) return absent
    cell = cell[name]
  }
  return isOneCell(cell) ? cell : Array.isArray(cell) ? [] : {}
}

export const matches = (rule, value) =>
  Object.entries(rule).every(([path, allowed]) => allowed.map(keyOf).includes(keyOf(cellAt(value, path))))
