// A compiler takes a second to start, so a file is first looked at without one.

import { readFileSync } from 'node:fs'
import { newResolver } from '../code/resolve.js'
import { allAt, at, parsed, syntaxIn, textOf } from '../code/syntax.js'
import { unlessThrown } from '../core/errors/errors.js'

const IS_TYPESCRIPT = /\.([cm]?ts|tsx)$/

/** False only if no call in the file can be one of `derive`. */
export function mayCallDerive(file: string, code: string): boolean {
  if (!IS_TYPESCRIPT.test(file) || file.includes('/node_modules/') || !/\bderive\b|>\s*\(/.test(code)) return false
  // A file that cannot be parsed is for Vite to complain of.
  const nodes = unlessThrown(() => [...syntaxIn(parsed(file, code))]) ?? []
  const calls = nodes.filter((node) => node.type === 'CallExpression')
  const generic = calls.filter((call) => at(call, 'typeParameters')).map((call) => at(call, 'callee'))
  if (nodes.some(({ name }) => name === 'derive') && code.includes('exhaust-ts') && calls.length > 0) return true

  // Another module may hand it on, under any name.
  const called = new Set([...generic.map((callee) => (at(callee, 'object') ?? callee)?.name), 'derive'])
  const imports = nodes.filter(
    (node) =>
      node.type === 'ImportDeclaration' &&
      allAt(node, 'specifiers').some((each) => called.has(at(each, 'local')?.name)),
  )
  return (
    imports.length > 0 &&
    handsOnDerive(
      file,
      imports.flatMap((node) => textOf(at(node, 'source')) ?? []),
    )
  )
}

function handsOnDerive(importer: string, names: readonly string[]): boolean {
  const resolve = newResolver()
  const files = new Set(names.flatMap((name) => resolve(importer, name) ?? []))
  for (const file of files) {
    const code = file.includes('/node_modules/') ? '' : readFileSync(file, 'utf8')
    if (code.includes('exhaust-ts') && /\bderive\b|export \*/.test(code)) return true
    for (const [, name] of code.matchAll(/\bexport\s[^;'"]*?\bfrom\s*['"]([^'"]+)/g))
      files.add(resolve(file, name) ?? file)
  }
  return false
}
