// What `constantsIn` lists becomes boundary values, which users store, so that list cannot gain any. `explore` also gets
// what takes more working out:
//
//   new RegExp(`^${NUMBER}px$`)            a pattern put together from texts
//   const DAYS = '(\\d+) days?'            a text that reads as a pattern
//   units.hour = 3600;  units[name]        the keys of a table that is filled by assignment, and those of an enum
//   seats > LIMITS[plan]                   what a table, a parameter or a property may hold

import { unlessThrown } from '../core/errors/errors.js'
import { isRegExp } from '../core/values/plain-data.js'
import { append } from '../core/values/value-map.js'
import { ANY_NAME, type Constant } from '../derive/options/constants.js'
import { Bindings, cluesOn, namesAmong, type Subject, valueNamed } from './bindings.js'
import { flowsIn, propertiesIn } from './flows.js'
import { MAX_ASSEMBLED } from './grammar/operators.js'
import { allAt, at, bare, isCall, isMember, keyLookedUpBy, keyOf, keysTo, type Syntax } from './syntax.js'

/** A name with more origins says too little, and a guess is followed less far than a definition. */
const MOST_ORIGINS = 50
const MOST_GUESSED = 100
const HOPS_OF_A_GUESS = 3

/** A class that is repeated, or a group that does not capture. */
const READS_AS_PATTERN = /(\\[dsw]|\w-\w])[+*?{]|\(\?:/

export class WiderBindings extends Bindings {
  /** The keys that are assigned to each table. */
  private readonly assignedKeys = new Map<string, string[]>()

  private readonly properties: ReadonlyMap<string, readonly Syntax[]>

  constructor(nodes: readonly Syntax[]) {
    super(nodes)
    this.properties = propertiesIn(nodes)
    for (const [target, source] of flowsIn(nodes)) this.addSource(this.sources, target, source)
    for (const node of nodes) {
      const target = node.type === 'AssignmentExpression' ? at(node, 'left') : undefined
      const [table, key] = [chainOf(at(target, 'object')), keyOf(target)]
      if (table !== '' && key !== undefined) append(this.assignedKeys, table, key)
    }
  }

  /** `table.get('key')` goes by its key too, and `text.charCodeAt(0)` as a code of `text`. */
  override subjectsOf(expression: Syntax | undefined, passed?: Set<Syntax>): Subject[] {
    const node = bare(expression)
    const names = super.subjectsOf(node, passed)
    if (!node || !isCall(node)) return names
    const key = keyLookedUpBy(node)
    if (key !== undefined) return [valueNamed(key), ...names]
    if (!/^(charCodeAt|codePointAt)$/.test(keyOf(at(node, 'callee')) ?? '')) return names
    return [...names, ...cluesOn([ANY_NAME, ...namesAmong(names)], 'code')]
  }

  protected override findValue(node: Syntax, hops: number): Constant | undefined {
    const text = this.assembled(node, hops)
    return text !== undefined && text.length <= MAX_ASSEMBLED ? text : super.findValue(node, hops)
  }

  protected override findHeld(node: Syntax, hops: number): Constant[] {
    if (node.type === 'TSEnumDeclaration')
      return allAt(node, 'members').flatMap((member) => at(member, 'id')?.name ?? [])
    const definitions = this.definitionsOf(node, hops)
    if (definitions.length > MOST_ORIGINS) return []
    const origins = definitions.length > 0 ? [] : this.originsOf(node, hops)
    const possible =
      origins.length > MOST_ORIGINS ? [] : origins.flatMap((each) => this.constantsOf(each, hops + HOPS_OF_A_GUESS))
    return [
      ...super.findHeld(node, hops),
      ...(this.assignedKeys.get(chainOf(node)) ?? []),
      ...possible.slice(0, MOST_GUESSED),
    ]
  }

  /** The expressions that a parameter, a property or an entry of a table may stand for, where it has no definition. */
  private originsOf(node: Syntax, hops: number): readonly Syntax[] {
    if (node.type === 'Identifier') {
      const name = node.name ?? ''
      // A name that is no variable was taken out of an object.
      return this.sources.get(name) ?? this.properties.get(name) ?? []
    }
    const [key, owner] = [keyOf(node), bare(at(node, 'object'))]
    if (!isMember(node) || !owner) return []
    if (key !== undefined) return this.properties.get(key) ?? []
    const tables = this.definitionsOf(owner, hops)
    return (tables.length > MOST_ORIGINS ? [] : [owner, ...tables]).flatMap((table) => [
      ...allAt(table, 'elements'),
      ...allAt(table, 'properties').flatMap((property) => allAt(property, 'value')),
    ])
  }

  private assembled(node: Syntax, hops: number): string | undefined {
    const joined = (parts: readonly Syntax[], between: (position: number) => string): string | undefined => {
      let text = ''
      for (const [position, part] of parts.entries()) {
        const value = this.valueOf(part, hops + 1)
        if (value === undefined || typeof value === 'object' || text.length > MAX_ASSEMBLED) return undefined
        text += between(position) + value
      }
      return text
    }
    const isRaw = chainOf(at(node, 'tag')) === 'String.raw'
    const template = isRaw ? at(node, 'quasi') : node.type === 'TemplateLiteral' ? node : undefined
    if (template) {
      const texts = allAt(template, 'quasis').map(({ value }): string => Object(value)[isRaw ? 'raw' : 'cooked'] ?? '')
      return joined(allAt(template, 'expressions'), (position) => texts[position])?.concat(texts[texts.length - 1])
    }
    if (isMember(node) && keyOf(node) === 'source') {
      const pattern = this.valueOf(at(node, 'object'), hops + 1)
      return isRegExp(pattern) ? pattern.source : undefined
    }
    const callee = isCall(node) ? at(node, 'callee') : undefined
    if (keyOf(callee) !== 'join') return undefined
    const owner = bare(at(callee, 'object'))
    const [list] = owner?.type === 'Identifier' ? this.definitionsOf(owner, hops) : [owner]
    const separator = at(node, 'arguments') ? this.valueOf(at(node, 'arguments'), hops + 1) : ','
    if (list?.type !== 'ArrayExpression' || typeof separator !== 'string') return undefined
    return joined(allAt(list, 'elements'), (position) => (position === 0 ? '' : separator))
  }
}

/** `format.masks`, or an empty text for what is no chain of names. */
const chainOf = (node: Syntax | undefined): string => (isCall(node) ? '' : keysTo(node).join('.'))

/** The patterns that some texts may be the source of, in a way that was not worked out. */
export function patternsAmong(constants: readonly Constant[]): RegExp[] {
  const known = constants.flatMap((constant) => (isRegExp(constant) ? constant.source : [])).join()
  return constants
    .filter((constant) => typeof constant === 'string')
    .filter((text) => READS_AS_PATTERN.test(text) && !known.includes(text))
    .flatMap((source) => unlessThrown(() => new RegExp(source)) ?? [])
}
