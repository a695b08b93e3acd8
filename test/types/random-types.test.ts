import { join } from 'node:path'
import * as x from 'exhaust-ts'
import { typeIn } from 'exhaust-ts/types'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { dice } from '../support/dice.js'
import { COMPILERS, projectsIn } from './compilers.js'

const PRELUDE = `
enum Level { High = 2, Low = -1 }
const enum Side { Right = 'r', Left = 'l' }
type Box<T> = { value: T }
interface Both<L, R = L> { left: L; right?: R }
`

/** Writes a finite type, and the Zod schema that means the same. Some parts get a name, in `declared`. */
function randomType({ below, pick, shuffled }, declared, depth) {
  const part = () => randomType({ below, pick, shuffled }, declared, depth - 1)
  const fields = () =>
    shuffled(['b', 'a', 'c'])
      .slice(0, 1 + below(2))
      .map((key) => ({ key, optional: below(3) === 0, ...part() }))
  const body = (all) =>
    all.map(({ key, optional, text }) => `${pick(['', 'readonly '])}${key}${optional ? '?' : ''}: ${text}`).join('; ')
  const shape = (all) => Object.fromEntries(all.map(({ key, optional, zod }) => [key, optional ? zod.optional() : zod]))
  const named = (declare, zod) => {
    const text = `T${declared.length}`
    declared.push(declare(text))
    return { text, zod }
  }
  const leaves = [
    () => ({ text: 'boolean', zod: z.boolean() }),
    () => ({ text: 'Level', zod: z.literal([2, -1]) }),
    () => ({ text: 'Side', zod: z.enum(['r', 'l']) }),
    () => {
      const values = shuffled(['a', 'b', 0, -2, null, true]).slice(0, 1 + below(3))
      return { text: `(${values.map((value) => JSON.stringify(value)).join(' | ')})`, zod: z.literal(values) }
    },
  ]
  const containers = [
    (all = fields()) => ({ text: `{ ${body(all)} }`, zod: z.object(shape(all)) }),
    (all = fields()) => named((name) => `interface ${name} { ${body(all)} }`, z.object(shape(all))),
    ({ text, zod } = part()) => named((name) => `type ${name} = ${text}`, zod),
    ({ text, zod } = part()) => ({ text: pick([`(${text})[]`, `ReadonlyArray<${text}>`]), zod: z.array(zod) }),
    (a = part(), b = part()) => ({ text: `[${a.text}, (${b.text})?]`, zod: z.tuple([a.zod, b.zod.optional()]) }),
    (a = part(), b = part()) => ({ text: `[${a.text}, ...(${b.text})[]]`, zod: z.tuple([a.zod], b.zod) }),
    ({ text, zod } = part()) => ({ text: `Box<${text}>`, zod: z.object({ value: zod }) }),
    ({ text, zod } = part()) => ({ text: `Both<${text}>`, zod: z.object({ left: zod, right: zod.optional() }) }),
    ({ text, zod } = part()) => ({ text: `Record<'y' | 'x', ${text}>`, zod: z.object({ y: zod, x: zod }) }),
    () => {
      const members = shuffled(['p', 'q', 'r'])
        .slice(below(2))
        .map((tag) => ({ tag, all: fields() }))
      return {
        text: `(${members.map(({ tag, all }) => `{ tag: '${tag}'; ${body(all)} }`).join(' | ')} | null)`,
        zod: z.union([...members.map(({ tag, all }) => z.object({ tag: z.literal(tag), ...shape(all) })), z.null()]),
      }
    },
  ]
  return pick(depth > 0 ? containers : leaves)()
}

const declared = [PRELUDE]
const types = Array.from({ length: 150 }, (_, seed) => randomType(dice(seed), declared, 1 + (seed % 3)))
const options = { maxLength: 2 }

for (const { version, home } of COMPILERS) {
  const project = projectsIn(home)
  test(`random types have the values of their Zod twins, in order, on TypeScript ${version}`, () => {
    // One union of them all needs one program.
    const all = types.map(({ text }, i) => `{ n: ${i}; of: ${text} }`).join(' | ')
    const derived = x.exhaust(typeIn(join(project({ 'a.ts': declared.join('\n') }), 'a.ts'), all), options)
    let start = 0n
    for (const [n, { text, zod }] of types.entries()) {
      const twin = x.exhaust(z.object({ n: z.literal(n), of: zod }), options)
      const own = derived.slice(start, start + twin.count())
      const indices = Array.from({ length: 40 }, (_, i) => (twin.count() * BigInt(i)) / 40n)
      expect(
        indices.map((i) => own.at(i)),
        text,
      ).toStrictEqual(indices.map((i) => twin.at(i)))
      start += twin.count()
    }
    expect(derived.count()).toBe(start)
  })
}
