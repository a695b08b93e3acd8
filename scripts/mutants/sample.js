import { readdirSync, readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { Instrumenter } from '@stryker-mutator/instrumenter'
import { sample, values } from 'exhaust-ts'

const instrumenter = new Instrumenter({ debug() {}, info() {}, isDebugEnabled: () => false })
const instrument = (files) => instrumenter.instrument(files, { plugins: null, excludedMutations: [], ignorers: [] })

const filesAt = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesAt(join(path, name)))
    : [path]

const keyOf = ({ fileName, location, replacement }) => JSON.stringify([fileName, location, replacement])
const inBrief = (code) => code.replace(/\s+/g, ' ').slice(0, 70)

function described({ id, fileName, location: { start, end }, replacement }) {
  const lines = readFileSync(fileName, 'utf8')
    .split('\n')
    .slice(start.line, end.line + 1)
  const original = lines.with(-1, lines.at(-1).slice(0, end.column)).join('\n').slice(start.column)
  return { id, place: `${fileName}:${start.line + 1}`, change: `${inBrief(original)}  ->  ${inBrief(replacement)}` }
}

/** Some mutants of the files under `paths`, and the text of those files with a switch for each. */
export async function sampleOfMutants(paths, size, seed) {
  const sources = paths.flatMap(filesAt).map((name) => ({ name, content: readFileSync(name, 'utf8'), mutate: true }))
  const all = (await instrument(sources)).mutants
  const drawn = sample(values(all.keys()), size, { seed })
    .toArray()
    .map((index) => all[index])
  const placesIn = (name) => drawn.filter(({ fileName }) => fileName === name).map(({ location }) => location)
  const { files, mutants } = await instrument(
    sources.map((source) => ({ ...source, mutate: placesIn(source.name) })).filter(({ mutate }) => mutate.length > 0),
  )
  // A place may hold other mutants too, which stay switched off.
  const byKey = new Map(mutants.map((mutant) => [keyOf(mutant), mutant]))
  return { total: all.length, files, mutants: drawn.map((mutant) => described(byKey.get(keyOf(mutant)))) }
}
