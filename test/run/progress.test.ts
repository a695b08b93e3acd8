import { check, range } from 'exhaust-ts'
import { afterEach, expect, test, vi } from 'vitest'

const clock = { time: 0 }

afterEach(() => {
  vi.unstubAllGlobals()
  vi.restoreAllMocks()
})

/** What a sweep of ten cases writes to stderr, if each takes so long. */
function written(isTTY, milliseconds) {
  const chunks = []
  vi.spyOn(process, 'uptime').mockImplementation(() => clock.time / 1000)
  vi.stubGlobal('process', { ...process, stderr: { isTTY, write: (text) => chunks.push(text) } })
  check(range(1, 10), () => {
    clock.time += milliseconds
  })
  return chunks
}

test('after two seconds a terminal shows the rate and the time left, and is cleared at the end', () => {
  const chunks = written(true, 500)
  expect([chunks[0], chunks.at(-1)]).toEqual(['\r\x1b[K4 of 10 (40%), 2.0/s, 3 s left', '\r\x1b[K'])
})

test('a short sweep, or one whose stderr is piped, writes nothing', () => {
  expect([written(true, 100), written(false, 500)]).toEqual([[], []])
})
