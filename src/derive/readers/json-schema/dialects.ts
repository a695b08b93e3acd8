// Published patterns are often written for another engine. Each is read as its author meant it, or refused by name.

import { unlessThrown } from '../../../core/errors/errors.js'

const POSIX_CLASSES: Readonly<Record<string, string>> = {
  alpha: 'a-zA-Z',
  digit: '0-9',
  alnum: 'a-zA-Z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  xdigit: '0-9a-fA-F',
  space: ' \\t-\\r',
  blank: ' \\t',
  word: '\\w',
  punct: '!-\\/:-@\\[-`\\{-~',
  graph: '!-~',
  print: ' -~',
  cntrl: '\\x00-\\x1f\\x7f',
  ascii: '\\x00-\\x7f',
}
const ANCHORS: Readonly<Record<string, string>> = { A: '^', z: '$', Z: '$' }
/** JavaScript would take each of these for a plain letter. */
const FOREIGN_ESCAPES = 'QEhHRGKXN'

const TOKEN = /\[:\^?\w+:]|\\[pP]\{[^}]*}|\\.|\(\?P<|&&|[\s\S]/g

/** The pattern in JavaScript's dialect, or the part of it that has no translation. */
function translated(source: string): { source: string; flags: string } | { foreign: string } {
  const [inline = '', flags = ''] = /^\(\?([ims]+)\)/.exec(source) ?? []
  const hasProperties = /\\[pP]\{/.test(source)
  let [text, isInClass] = ['', false]
  for (const token of source.slice(inline.length).match(TOKEN) ?? []) {
    const escaped = token.length === 2 && token[0] === '\\' ? token[1] : ''
    const posix = isInClass ? /^\[:(\^?\w+):]$/.exec(token)?.[1] : undefined
    // Java writes the POSIX classes as properties.
    const named =
      POSIX_CLASSES[
        posix ?? (token.startsWith('\\p') && token !== '\\p{ASCII}' ? token.slice(3, -1).toLowerCase() : '')
      ]
    if (
      (posix && !named) ||
      (escaped && FOREIGN_ESCAPES.includes(escaped)) ||
      (isInClass && token === '&&' && source.includes('&&['))
    )
      return { foreign: token }
    if (named) text += isInClass ? named : `[${named}]`
    else if (!isInClass && ANCHORS[escaped]) text += ANCHORS[escaped]
    else if (token === '(?P<' && !isInClass) text += '(?<'
    // A property needs the flag `u`, under which a needless escape is an error.
    else if (hasProperties && /^[ -/:-@_`~]$/.test(escaped)) text += `\\x${escaped.charCodeAt(0).toString(16)}`
    else text += token
    if (token === '[' || token === ']') isInClass = token === '['
  }
  return { source: text, flags }
}

/** Many published patterns are valid only without the flag `u`. */
function compiled(source: string): RegExp | string {
  const own = translated(source)
  if ('foreign' in own)
    return `has ${own.foreign}, which belongs to another dialect of regular expressions. Write it for JavaScript`
  const mayLackFlag = !/\\[pP]\{/.test(own.source)
  const tryWith = (flags: string): RegExp | undefined => unlessThrown(() => new RegExp(own.source, flags))
  return (
    tryWith(`u${own.flags}`) ??
    (mayLackFlag ? tryWith(own.flags) : undefined) ??
    'is no regular expression in JavaScript'
  )
}

const MAX_PATTERNS_KEPT = 10_000
const known = new Map<string, RegExp | string>()

/** What is wrong with a pattern, as the end of a sentence; or else the pattern. */
export function readPattern(source: string): RegExp | string {
  if (known.size === MAX_PATTERNS_KEPT) known.clear()
  const result = known.get(source) ?? compiled(source)
  known.set(source, result)
  return result
}

/** For a pattern that `readPattern` has passed. */
export function regExpOf(source: string): RegExp {
  const pattern = readPattern(source)
  return typeof pattern === 'string' ? new RegExp(source) : pattern
}
