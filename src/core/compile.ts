// The fast path: a cursor class written out for each shape of product. It is the only module that generates code.
// Nothing of the user's enters the source but record keys, as JSON strings.
import { absent } from './markers.js'
import { memoize } from './memo.js'
import { setOwn } from './plain-data.js'
import type { Cursor, Opener, Space } from './space.js'
import { isRecordLayout, type Layout } from './spaces/layout.js'
import { isList } from './spaces/list.js'
import { isProduct, type Product } from './spaces/product.js'
import { isRange } from './spaces/range.js'

/** V8 does not optimise a much longer function. */
const MAX_PARTS = 100
const MAX_SHAPES = 2000

interface Compiled {
  readonly id: number
  readonly Cursor: new (wheels: readonly Cursor[], layout: Layout) => Cursor
}

const bySource = new Map<string, Compiled>()
let shapesCompiled = 0
let forbidden = false

/** Like `openPlain`, but faster, and its cursors ignore the view. */
export const openFast: Opener = (space, start) => {
  const compiled = isProduct(space) && compile(space)
  if (!compiled) return space.open(start, openFast)
  const wheels = space.openParts(start, openFast)
  return wheels && new compiled.Cursor(wheels, space.layout)
}

const compile = memoize((space: Product): Compiled | undefined => {
  if (forbidden || space.parts.length > MAX_PARTS) return undefined
  const source = sourceOf(space)
  if (!bySource.has(source)) {
    if (bySource.size === MAX_SHAPES) bySource.clear()
    try {
      const define = new Function('absent', 'setOwn', source)
      bySource.set(source, { id: shapesCompiled++, Cursor: define(absent, setOwn) })
    } catch {
      // A Content-Security-Policy, or a runtime without eval. Asking once keeps it to one report.
      forbidden = true
    }
  }
  return bySource.get(source)
})

/** A steady part gives the very same value until it moves, so the value is read once and kept. */
const isSteady = (part: Space): boolean => isRange(part) || (isList(part) && !part.owned)

function sourceOf({ parts, layout }: Product): string {
  const each = (line: (i: number, part: Space) => string): string[] => parts.map((part, i) => line(i, part))
  const keep = (i: number): string => (isSteady(parts[i]) ? `this.v${i} = this.w${i}.value();` : '')
  const turn = (i: number, part: Space): string =>
    part.size === 1n ? '' : `more = this.w${i}.next(); ${keep(i)} if (more) return true;`
  const values = each((i, part) => (isSteady(part) ? `this.v${i}` : `this.w${i}.value()`))
  // Naming the parts' classes gives each mix of them its own code, whose calls then have one target.
  return `'use strict'; // ${each((_, part) => (isProduct(part) ? String(compile(part)?.id) : `${part.kind} ${part.sort}`))}
    return class Compiled {
      constructor(wheels, layout) { this.layout = layout; ${each((i) => `this.w${i} = wheels[${i}]; ${keep(i)}`).join(' ')} }
      next() { let more; ${each(turn).reverse().join('\n')} return false }
      value() { ${buildSource(layout, values)} }
      clone() { return new Compiled([${each((i) => `this.w${i}.clone()`)}], this.layout) }
    }`
}

function buildSource(layout: Layout, values: readonly string[]): string {
  if (layout.kind === 'tuple') return `return [${layout.backwards ? values.toReversed() : values}]`
  if (!isRecordLayout(layout)) return `return this.layout.build([${values}])`

  const firstOptional = layout.optional.includes(true) ? layout.optional.indexOf(true) : values.length
  const lines = layout.keys.map((key, i) => {
    const text = JSON.stringify(key)
    if (i < firstOptional) return `${key === '__proto__' ? `[${text}]` : text}: ${values[i]}`
    const assign = key === '__proto__' ? `setOwn(record, ${text}, part)` : `record[${text}] = part`
    return `part = ${values[i]}; ${layout.optional[i] ? 'if (part !== absent)' : ''} ${assign};`
  })
  return `const record = { ${lines.slice(0, firstOptional)} }; let part; ${lines.slice(firstOptional).join('\n')} return record`
}
