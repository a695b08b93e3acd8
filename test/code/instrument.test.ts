import { createRequire } from 'node:module'
import { join } from 'node:path'
import { createContext, runInContext } from 'node:vm'
import * as x from 'exhaust-ts'
import { instrument } from 'exhaust-ts/code'
import { describe, expect, test } from 'vitest'
import { thrownBy } from '../support/laws.js'
import { runNode, scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()

/** Each is the body of an async function. `note` logs a value and gives it back, and `spy` logs all that is done to an object. */
const PROGRAMS = {
  'order and short circuits':
    'return [note(1) < note(2), note(0) && note(3), note(null) ?? note(4), note(5) in note([]), note(1) ? note(6) : note(7)]',
  'getters and proxies': `const o = spy({ a: 1, get b() { return note('b') } }), k = 'c'
    const { a, z } = o
    return [o.a === o.b, o[k], k in o, Object.hasOwn(o, k), spy([1]).includes(1), { get x() { return note(1) } }.y, a, z]`,
  coercions:
    'const v = { valueOf: () => note(1), toString: () => note("k") }; return [v < 2, v == 1, { k: 1 }[v], "k".includes(v)]',
  this: `const o = { n: 1, get() { return this.n }, has() { return this === o } }, k = 'get'
    return [o[k](), o.has(1), (o.has)(1), o?.has(1), o.get?.(1), o[k]\`\`]`,
  'optional chains':
    'const o = null, k = "a"; return [o?.a.b[k].c, o?.[note(k)].includes(note(1)), { a: {} }.a?.b?.[k], delete o?.a.b]',
  'super and private fields': `class A { has(k) { return k } get x() { return 1 } }
    class B extends A { #p = this.x < 2; static q = 1 > 0; has(k) { return super.has(k) === super[k] || (#p in this && this.#p) } }
    return [new B().has('x'), B.q]`,
  'await and yield': `function* g() { return (yield 1) < (yield 2) }
    const f = async (a, b) => (await a) < (await b), i = g()
    return [await Promise.all([f(1, 2), f(2, 1)]), i.next(), i.next(5), i.next(3)]`,
  'names and lengths': `const f = (a, b = 1 < 2) => a, o = { m() {}, g: 0 || function () {} }; let h; h ||= () => {}
    return [f.name, f.length, o.m.name, o.g.name, h.name, (() => {}).name, (class {}).name]`,
  directives:
    'const f = () => { "use strict"; return (function () { return this })() }; function g() { "use strict"\n return this }\n return [f(), g()]',
  updates:
    'let i = 0; const o = { n: 1 }, k = "n"; i++ || i++; o[k]++; o.n += 2; [o[k]] = [o.n * 2]; for (o.m of [1]); return [i, o]',
  'no semicolons':
    'let a = note, b = [1], k = 0\nb[k] === 1 && a(1)\nb[k]\nif (k) a(2)\nelse b[k]++\nfor (const c of b) b[k] > c\nreturn b',
  'arrows and commas':
    'const f = (a) => (b) => ({ c: (a, b) }), g = (a) => a < 1; if (note(0), note(1)) return [f(1)(2), g(0), [1, 2][0, 1]]',
  new: 'const all = { a: { B: class { n = 1 } } }, k = "a"; return [new all[k].B().n, new all.a.B]',
  'switch, labels and loops': `const out = [], two = 2
    outer: for (let i = 0; i < 4; i++) for (const j of [0]) switch (i) { case 0: case 1: out.push(i); continue outer; case two: out.push(j); default: break outer }
    do out.push(9); while (false)
    try { null.a } catch { out.push('caught') }
    return out`,
  'recursion in a comparison': 'const f = (n) => (n < 1 ? 0 : n < f(n - 1) + 2 ? n : -n); return f(5)',
}

async function traceOf(program, transform, isWatched) {
  const log = []
  const note = (value) => log.push(value) && value
  const traps = new Proxy(
    {},
    {
      get:
        (_, trap) =>
        (...all) =>
          log.push(`${trap} ${String(all[1])}`) && Reflect[trap](...all),
    },
  )
  const run = new Function(transform(`return async function (note, spy) {\n${program}\n}`))()
  const call = async () => void log.push(await run(note, (object) => new Proxy(object, traps)))
  if (isWatched) await x.checkAsync(x.explore(x.float32, { rows: 1 }), call, { guided: { runs: 1 } })
  else await call()
  return log.map((entry) => JSON.stringify(entry))
}

describe.for([false, true])('instrumented code does what it did, where a check is watching: %s', (isWatched) => {
  test.for(Object.entries(PROGRAMS))('%s', async ([, program]) => {
    const plain = await traceOf(program, (code) => code, false)
    expect(await traceOf(program, (code) => instrument(code, 'a.js').code, isWatched)).toEqual(plain)
  })
})

test('it keeps its lines, and a function still works as text', () => {
  const source = '#!/usr/bin/env node\n"use strict"\nvar sign = (n) =>\n  n < 0\n    ? -1\n    : 1\n'
  const { code, map } = instrument(source, 'a.js')
  expect(code.split('\n')).toHaveLength(source.split('\n').length)
  expect(map).toMatchObject({ sources: ['a.js'], sourcesContent: [source] })
  const context = createContext()
  runInContext(code, context)
  expect(Object.keys(context)).toEqual(['sign'])
  expect(runInContext(`(${context.sign})(-5)`, createContext())).toBe(-1)
})

test('a function may be called through an import cycle before its module has run', async () => {
  const files = {
    'a.mjs': "import './b.mjs'\nexport function isSmall(n) { return n < 2 }",
    'b.mjs': "import { isSmall } from './a.mjs'\nconsole.log(isSmall(1))",
  }
  const folder = scratch(
    Object.fromEntries(Object.entries(files).map(([name, code]) => [name, instrument(code, name).code])),
  )
  expect(await runNode([join(folder, 'a.mjs')])).toMatchObject({ code: 0, stdout: 'true\n' })
})

test('TypeScript and JSX stay what they are', () => {
  const source = `enum E { A = 1 < 2 ? 1 : 2 }
    function f<T>(a: { k?: T[] }, e: E): unknown { const g = <U,>(u: U) => u; return (a.k![0] as number) < 2 && e === E.A ? <b>{g<1>(1)}</b> : a?.k!.length }
    return [f({ k: [1] }, 1), f({ k: [5] }, 1)]`
  const { transformSync } = createRequire(import.meta.url)('esbuild')
  const { code } = transformSync(instrument(source, 'a.tsx').code, { loader: 'tsx', jsxFactory: 'h' })
  expect(new Function('h', code)((tag, _, child) => tag + child)).toEqual(['b1', 1])
})

test('code that does not parse is refused, with its line', () => {
  expect(thrownBy(() => instrument('\nconst = 1', 'a.js')).message).toContain('instrument could not parse a.js:2')
})
