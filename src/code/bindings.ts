// What the names in some programs stand for. Scopes are not told apart: a wrong guess only adds a value to try.

import { unlessThrown } from '../core/errors/errors.js'
import { memoize } from '../core/memo.js'
import { read } from '../core/values/plain-data.js'
import { append, withoutRepeats } from '../core/values/value-map.js'
import type { Clue, Constant } from '../derive/options/constants.js'
import { plainName } from '../derive/options/constants.js'
import { dateIn } from '../pinned/dates.js'
import type { Syntax } from './syntax.js'
import { allAt, at, bare, isCall, isMember, keyOf } from './syntax.js'

/** How many names are followed in a row. Names may well refer to each other in a circle. */
const MAX_HOPS = 8
/** How many expressions are looked at for the names of one. */
const MAX_PASSED = 64

const ARITHMETIC: Readonly<Partial<Record<string, (a: number, b: number) => number>>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '|': (a, b) => a | b,
  '&': (a, b) => a & b,
}
/** Bigints past this are not worked out, as `2n ** 10n ** 10n` would never be. */
const MAX_BITS = 1024

/** A name may have many definitions, each made of such names. Without this, the ways through them would multiply. */
function oncePerHop<V>(
  find: (node: Syntax, hops: number) => V,
  nothing: V,
): (expression: Syntax | undefined, hops?: number) => V {
  const foundFor = memoize((_: Syntax) => new Map<number, [V]>())
  return (expression, hops = 0) => {
    const node = bare(expression)
    if (!node) return nothing
    const found = foundFor(node).get(hops) ?? [find(node, hops)]
    foundFor(node).set(hops, found)
    return found[0]
  }
}

/** The values of the properties of some tables and enums, by key. */
const membersIn = memoize((tables: readonly Syntax[]): ReadonlyMap<string | undefined, Syntax[]> => {
  const members = new Map<string | undefined, Syntax[]>()
  for (const member of tables.flatMap((table) => [...allAt(table, 'properties'), ...allAt(table, 'members')])) {
    const value = bare(at(member, 'value') ?? at(member, 'initializer'))
    if (value) append(members, keyOf(member) ?? at(member, 'id')?.name, value)
  }
  return members
})

/** What a comparison says something about. */
export interface Subject {
  readonly name: string
  readonly clue: Clue
}

export const valueNamed = (name: string): Subject => ({ name: plainName(name), clue: 'value' })

export const cluesOn = (names: readonly string[], clue: Clue): Subject[] => names.map((name) => ({ name, clue }))

export const namesAmong = (subjects: readonly Subject[]): string[] =>
  subjects.flatMap(({ name, clue }) => (clue === 'value' ? name : []))

export class Bindings {
  private readonly definitions = new Map<string, Syntax[]>()
  /** For a parameter, the arguments that calls pass to it. For a destructured name, its key. */
  protected readonly sources = new Map<string, Syntax[]>()
  private readonly firstUses = new Map<string | undefined, Syntax>()

  constructor(nodes: readonly Syntax[]) {
    const parameters = new Map<string, Syntax[]>()
    const calls: Syntax[] = []
    for (const node of nodes) {
      const name = at(node, 'id')?.name
      const value = bare(at(node, 'init') ?? at(node, 'initializer'))
      const assigned = node.type === 'AssignmentExpression' && node.operator === '=' ? at(node, 'left') : undefined
      if (name && value) append(this.definitions, name, value)
      if (node.type === 'TSEnumDeclaration' && name) append(this.definitions, name, node)
      if (name && (value ?? node).params) parameters.set(name, allAt(value ?? node, 'params'))
      for (const right of assigned ? allAt(node, 'right') : [])
        append(this.definitions, assigned?.name ?? keyOf(assigned) ?? '', right)
      if (node.type === 'ImportSpecifier')
        for (const imported of allAt(node, 'imported')) this.addSource(this.definitions, at(node, 'local'), imported)
      if (node.type === 'ObjectPattern')
        for (const property of allAt(node, 'properties'))
          this.addSource(this.sources, at(property, 'value'), at(property, 'key'))
      if (isCall(node)) calls.push(node)
    }
    for (const call of calls) {
      const taken = parameters.get(at(call, 'callee')?.name ?? '') ?? []
      for (const [position, argument] of allAt(call, 'arguments').entries())
        this.addSource(this.sources, taken[position], argument)
    }
  }

  /** The constant that an expression comes to, if any. */
  readonly valueOf = oncePerHop(
    (node, hops): Constant | undefined => (hops > MAX_HOPS ? undefined : this.findValue(node, hops)),
    undefined,
  )

  /** The constants that an expression may be or, if it is a list or a table, that it holds as elements or keys. */
  readonly constantsOf = oncePerHop((node, hops): readonly Constant[] => {
    const first = this.firstUseOf(node)
    if (first !== node) return this.constantsOf(first, hops)
    const value = this.valueOf(node)
    if (value !== undefined) return [value]
    return hops > MAX_HOPS ? [] : withoutRepeats(this.findHeld(node, hops))
  }, [])

  protected findValue(node: Syntax, hops: number): Constant | undefined {
    const part = (field: string): Constant | undefined => this.valueOf(at(node, field), hops)
    switch (node.type) {
      case 'NumericLiteral':
        return Number(node.value)
      case 'StringLiteral':
        return String(node.value)
      case 'BigIntLiteral':
        return BigInt(String(node.value))
      case 'RegExpLiteral':
        return unlessThrown(() => new RegExp(node.pattern ?? '', node.flags))
      case 'TemplateElement':
        return Object(node.value).cooked ?? undefined
      case 'TemplateLiteral':
        return allAt(node, 'expressions').length === 0 ? part('quasis') : undefined
      case 'UnaryExpression':
        return node.operator === '-' ? negated(part('argument')) : undefined
      case 'BinaryExpression':
        return this.folded(node, hops)
    }
    if (isCall(node)) return this.resultOf(node, hops)
    const limit = at(node, 'object')?.name === 'Number' ? read(Number, keyOf(node) ?? '') : undefined
    if (typeof limit === 'number') return limit
    const [definition, other] = this.definitionsOf(node, hops)
    return other ? undefined : this.valueOf(definition, hops + 1)
  }

  protected findHeld(node: Syntax, hops: number): Constant[] {
    if (node.type === 'ObjectExpression')
      return allAt(node, 'properties').flatMap((property) => keyConstantOf(property) ?? [])
    const isContainer =
      isCall(node) && (node.type === 'NewExpression' || at(at(node, 'callee'), 'object')?.name === 'Object')
    const inner = [
      ...allAt(node, 'elements'),
      ...(isContainer ? allAt(node, 'arguments') : []),
      ...this.definitionsOf(node, hops),
    ]
    return inner.flatMap((each) => this.constantsOf(each, hops + 1))
  }

  /** What the value of an expression may be called where it came in: `country`, for `order.country.trim()`. */
  namesOf(expression: Syntax | undefined): string[] {
    return namesAmong(this.subjectsOf(expression))
  }

  /** The same, with the names of what it may be the length of. */
  subjectsOf(expression: Syntax | undefined, passed = new Set<Syntax>()): Subject[] {
    const node = bare(expression)
    if (!node || passed.size > MAX_PASSED || passed.size === passed.add(node).size) return []
    const namesIn = (nodes: readonly Syntax[] = []): Subject[] => {
      const names: Subject[] = []
      for (let i = 0; i < nodes.length && passed.size <= MAX_PASSED; i++)
        names.push(...this.subjectsOf(nodes[i], passed))
      return names
    }
    if (node.type === 'Identifier' && node.name)
      return [
        valueNamed(node.name),
        ...namesIn(this.definitions.get(node.name)),
        ...namesIn(this.sources.get(node.name)),
      ]
    if (isMember(node)) {
      const key = at(node, 'property')?.type === 'NumericLiteral' ? undefined : keyOf(node)
      if (key === 'length' || key === 'size')
        return [valueNamed(key), ...cluesOn(namesAmong(namesIn(allAt(node, 'object'))), 'length')]
      return key === undefined ? namesIn(allAt(node, 'object')) : [valueNamed(key)]
    }
    if (isCall(node)) return namesIn([...allAt(at(node, 'callee'), 'object'), ...allAt(node, 'arguments')])
    if (node.operator === 'typeof') return []
    return namesIn(['left', 'right', 'argument', 'consequent', 'alternate'].flatMap((field) => allAt(node, field)))
  }

  /** All uses of a name hold the same, and in minified code a name has thousands of them. */
  private firstUseOf(node: Syntax): Syntax {
    if (node.type !== 'Identifier') return node
    if (!this.firstUses.has(node.name)) this.firstUses.set(node.name, node)
    return this.firstUses.get(node.name) ?? node
  }

  protected addSource(sources: Map<string, Syntax[]>, target: Syntax | undefined, source: Syntax | undefined): void {
    const name = (at(target, 'left') ?? target)?.name
    if (name && source && source.name !== name) append(sources, name, source)
  }

  /** What a name, or a key of a table or an enum, is defined as. */
  definitionsOf(node: Syntax, hops: number): Syntax[] {
    if (node.type === 'Identifier') return this.definitions.get(node.name ?? '') ?? []
    const [key, owner] = [keyOf(node), bare(at(node, 'object'))]
    if (!isMember(node) || key === undefined || !owner || hops > MAX_HOPS) return []
    return membersIn(this.definitionsOf(owner, hops + 1)).get(key) ?? []
  }

  private folded(node: Syntax, hops: number): Constant | undefined {
    const operate = ARITHMETIC[node.operator ?? '']
    if (operate === undefined) return undefined
    const right = this.valueOf(at(node, 'right'), hops + 1 / MAX_HOPS)
    const left = right === undefined ? undefined : this.valueOf(at(node, 'left'), hops + 1 / MAX_HOPS)
    if (typeof left === 'number' && typeof right === 'number') return operate(left, right)
    if (typeof left === 'string' && typeof right === 'string') return node.operator === '+' ? left + right : undefined
    if (typeof left !== 'bigint' || typeof right !== 'bigint') return undefined
    // The operators work on two bigints as they do on two numbers.
    return Math.abs(operate(Number(left), Number(right))) < 2 ** (MAX_BITS - 1) && right < MAX_BITS ** 4
      ? unlessThrown(() => Reflect.apply(operate, undefined, [left, right]))
      : undefined
  }

  private resultOf(call: Syntax, hops: number): Constant | undefined {
    const callee = at(call, 'callee')
    const name = callee?.name ?? `${at(callee, 'object')?.name}.${keyOf(callee)}`
    if (!['RegExp', 'Date', 'Date.UTC', 'Math.pow', 'BigInt'].includes(name)) return undefined
    const values = allAt(call, 'arguments').map((argument) => this.valueOf(argument, hops + 1))
    const [first, second] = values
    if (first === undefined || values.includes(undefined)) return undefined
    if (name === 'RegExp') return unlessThrown(() => new RegExp(String(first), String(second ?? '')))
    if (name === 'BigInt') return unlessThrown(() => BigInt(String(first)))
    if (name === 'Math.pow') return Number(first) ** Number(second)
    // A date in local time is taken as UTC, so that every machine reads the same.
    const time =
      name === 'Date' && values.length === 1
        ? Number(typeof first === 'string' ? dateIn(first) : first)
        : Reflect.apply(Date.UTC, undefined, values)
    return Number.isNaN(time) ? undefined : name === 'Date' ? new Date(time) : time
  }
}

const negated = (value: Constant | undefined): Constant | undefined =>
  typeof value === 'number' || typeof value === 'bigint' ? -value : undefined

/** The key of a property, as the number or string that looks it up. */
export function keyConstantOf(property: Syntax): Constant | undefined {
  return at(property, 'key')?.type === 'NumericLiteral' ? Number(keyOf(property)) : keyOf(property)
}
