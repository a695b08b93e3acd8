// The digests were recorded from 8e53c60. `npm run pins` shows that moving a number on the stored path changes one.
import { readFileSync } from 'node:fs'
import { beforeEach, expect, test, vi } from 'vitest'
import { DRAWS, digestOf } from './draws.js'

const stored = JSON.parse(readFileSync(new URL('__snapshots__/draws.json', import.meta.url), 'utf8'))

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}))

test('values that are drawn are those of the last release', () => {
  expect(Object.keys(DRAWS)).toEqual(Object.keys(stored))
  expect(Object.keys(DRAWS).filter((name) => digestOf(name) !== stored[name])).toEqual([])
})
