import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1]

export function timed(work) {
  const started = performance.now()
  const result = work()
  return { result, milliseconds: performance.now() - started }
}

/** Runs a script of this folder in a process of its own, and parses what it prints. */
export function inOwnProcess(script, args, flags = []) {
  const file = fileURLToPath(new URL(script, import.meta.url))
  return JSON.parse(execFileSync(process.execPath, [...flags, file, ...args], { encoding: 'utf8' }))
}
