// Runs each benchmark in a process of its own: node bench/all.js [name...]
import { execFileSync } from 'node:child_process'
import { fileURLToPath } from 'node:url'

const ALL = ['bugs', 'explore', 'speed', 'scale', 'covering', 'causes', 'states', 'runners', 'start']

for (const name of process.argv.length > 2 ? process.argv.slice(2) : ALL)
  execFileSync(process.execPath, [fileURLToPath(new URL(`${name}.js`, import.meta.url))], { stdio: 'inherit' })
