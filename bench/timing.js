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

/** Runs works that must give one result, in turns, and prints the time of each against the first. */
export function compare(title, works, rounds = 5) {
  const laps = Array.from({ length: rounds }, () => Object.values(works).map(timed))
  if (new Set(laps.flat().map(({ result }) => result)).size > 1) throw new Error(`${title}: the results differ`)
  console.log(`\n${title}`)
  for (const [i, name] of Object.keys(works).entries()) {
    const time = median(laps.map((lap) => lap[i].milliseconds)).toFixed(0)
    const ratio = median(laps.map((lap) => lap[i].milliseconds / lap[0].milliseconds)).toFixed(2)
    console.log(`  ${name.padEnd(20)} ${time.padStart(6)} ms  ${ratio}x`)
  }
}
