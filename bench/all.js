// Runs each benchmark in a process of its own: node bench/all.js [name...]
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const ALL = [
  'bugs',
  'explore',
  'schemas',
  'speed',
  'scale',
  'covering',
  'tables',
  'causes',
  'states',
  'runners',
  'schedules',
  'guided',
  'types',
  'start',
]

// This one reaches into the source, and takes too long to run with the rest.
const flagsFor = (name) => (name === 'proposers' ? ['--import', 'tsx'] : [])

for (const name of process.argv.length > 2 ? process.argv.slice(2) : ALL)
  execFileSync(process.execPath, [...flagsFor(name), fileURLToPath(new URL(`${name}.js`, import.meta.url))], {
    stdio: 'inherit',
  })
