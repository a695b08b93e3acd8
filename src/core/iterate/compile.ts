// The fast path, and the only module that runs generated code. Where that is forbidden, the plain cursors serve.

import { memoize } from '../memo.js'
import type { Cursor, Opener, Space } from '../spaces/space.js'
import { absent } from '../values/markers.js'
import { setOwn } from '../values/plain-data.js'
import { Odometer } from './odometer.js'

const MAX_CLASSES = 2000

const bySource = new Map<string, unknown>()
let forbidden = false

/** The class that `source` is the text of, defined once. */
export function compileClass<Class>(source: string): Class | undefined {
  if (!forbidden && !bySource.has(source)) {
    if (bySource.size === MAX_CLASSES) bySource.clear()
    try {
      bySource.set(source, new Function('absent', 'setOwn', `'use strict'; return ${source}`)(absent, setOwn))
    } catch (error) {
      if (error instanceof SyntaxError || error instanceof RangeError) throw error
      // A Content-Security-Policy, or a runtime without eval. Asking only once keeps it to one report.
      forbidden = true
    }
  }
  return bySource.get(source) as Class | undefined
}

/** Like `openPlain`, but faster, and its cursors ignore the view. */
export const openFast: Opener = (space, start) => {
  const open = compiled(space)
  return open ? open(start) : space.open(start, openFast)
}

const compiled = memoize((space: Space): ((start: bigint) => Cursor | undefined) | undefined => {
  if (forbidden || space.kind === 'list' || space.kind === 'range') return undefined
  const { root, fields, cursors, locals } = new Odometer(space)
  if (cursors.has(fields[0])) return undefined
  const Compiled = compileClass<new (state: unknown[]) => Cursor>(`class Compiled {
    constructor(state) { ${fields.map((field, i) => `${field} = state[${i}];`).join(' ')} }
    next() { ${root.turn} return false }
    value() { let ${locals}; return ${root.value} }
    clone() { return new Compiled([${fields.map((field) => (cursors.has(field) ? `${field}.clone()` : field))}]) }
  }`)
  return (
    Compiled &&
    ((start) => {
      const state: unknown[] = []
      return root.place(start, state, openFast) ? new Compiled(state) : undefined
    })
  )
})
