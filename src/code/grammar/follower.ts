// Follows texts through the code without running it. Every branch is taken, every loop once, and each call anew, so that
// a helper which checks hours in one call and minutes in another gives each its own limits.
// Objects are not told apart: what is stored under a key can be read back from any of them.

import { memoize } from '../../core/memo.js'
import type { Bindings } from '../bindings.js'
import { comparisonsAt } from '../comparisons.js'
import { allAt, at, bare, childrenOf, isCall, isMember, keyOf, keysTo, type Syntax } from '../syntax.js'
import { resultOfMethod } from './methods.js'
import { type Arguments, joined, resultOfFunction, resultOfOperator, valuesUnder } from './operators.js'
import { Character, MOST_CONSTANTS, Parts, Size, Text } from './texts.js'
import {
  Closure,
  isOfInput,
  itemsAt,
  itemsOf,
  itemsOrCharactersOf,
  List,
  only,
  Scope,
  Table,
  union,
  type Value,
} from './values.js'

/** How deep the walk goes, through expressions and calls together. */
const MOST_DEPTH = 200

const BRANCHING = /^((If|Switch|Try|For|ForIn|ForOf|While|DoWhile)Statement|(Conditional|Logical)Expression)$/
const ORDERING = /^([<>]=?|%)$/

/** Their methods have names such as `parse`, and are not those of the code. */
const BUILT_IN = /^(JSON|Date|Object|Array|String|Buffer|Reflect|Promise|URL)$/

/** A function may be called above its declaration. */
const inOrderOfEffect = memoize((node: Syntax): Syntax[] => {
  const isHoisted = (child: Syntax): boolean => (at(child, 'declaration') ?? child).type === 'FunctionDeclaration'
  const children =
    node.type === 'SwitchCase' ? [...allAt(node, 'test'), ...allAt(node, 'consequent')] : childrenOf(node)
  return [...children.filter(isHoisted), ...children.filter((child) => !isHoisted(child))]
})

export class Follower {
  /** The first closure of each function that has been met. */
  readonly closures = new Map<Syntax, Closure>()
  /** The functions that some other calls. */
  readonly inner = new Set<Syntax>()
  /** How many more nodes may be looked at. */
  stepsLeft = 0
  private readonly stored = new Map<string | undefined, Value[]>()
  /** What each expression came to when it was last met. */
  private readonly latest = new Map<Syntax | undefined, Value[]>()
  private readonly running = new Set<Syntax>()
  private depth = 0

  /** `counters` are the names that are counted up or down anywhere, whose numbers are never known. */
  constructor(
    private readonly bindings: Bindings,
    private readonly counters: ReadonlySet<string | undefined>,
  ) {}

  /** Goes through the top level of a file. Other files find its functions by their names. */
  load(file: Syntax): void {
    const scope = new Scope()
    this.follow(file, scope)
    for (const [name, values] of scope.entries()) this.store(name, only(Closure, values))
  }

  readonly invoke = (callee: readonly Value[], args: Arguments): Value[] =>
    union(...only(Closure, callee).map((closure) => this.call(closure, args)))

  private call({ syntax, scope: outer }: Closure, args: Arguments): Value[] {
    if (this.running.has(syntax) || this.stepsLeft <= 0) return []
    if (this.running.size > 0) this.inner.add(syntax)
    this.running.add(syntax)
    const scope = new Scope(outer)
    for (const [position, parameter] of allAt(syntax, 'params').entries())
      this.bind(parameter, [...(args[position] ?? [])], scope)
    const result = this.follow(at(syntax, 'body'), scope)
    this.running.delete(syntax)
    return union(result, scope.results)
  }

  private follow(expression: Syntax | undefined, scope: Scope): Value[] {
    const node = bare(expression)
    if (!node || this.depth > MOST_DEPTH || this.stepsLeft-- <= 0) return []
    const branches = BRANCHING.test(node.type) ? 1 : 0
    this.depth++
    scope.branches += branches
    const values = this.valuesOf(node, scope)
    scope.branches -= branches
    this.depth--
    // A name of this scope is not looked up in the bindings, which know no scopes.
    const known = values.length > 0 || scope.has(node.name) ? values : this.constantAt(node)
    this.latest.set(node, known)
    for (const [subject, other] of comparisonsAt(node)) this.compare(bare(subject), bare(other), node)
    return known
  }

  private valuesOf(node: Syntax, scope: Scope): Value[] {
    const part = (field: string): Value[] => this.follow(at(node, field), scope)
    const parts = (field: string): Value[][] => allAt(node, field).map((each) => this.follow(each, scope))
    if (node.params && node.body) return this.closureOf(node, scope)
    if (isCall(node)) return this.resultOf(node, scope)
    if (isMember(node)) return this.memberOf(node, part('object'), node.computed ? part('property') : [])
    switch (node.type) {
      case 'Identifier':
        return scope.get(node.name)
      case 'VariableDeclarator':
        return this.bind(at(node, 'id'), part('init'), scope)
      case 'AssignmentExpression': {
        const values = part('right')
        return this.bind(at(node, 'left'), node.operator === '=' ? values : only(Text, part('left')), scope, 'assign')
      }
      case 'ForOfStatement': {
        const target = at(at(at(node, 'left'), 'declarations'), 'id') ?? at(node, 'left')
        this.bind(target, itemsOrCharactersOf(part('right')), scope)
        return part('body')
      }
      case 'ReturnStatement':
        scope.results = union(scope.results, part('argument'))
        return []
      case 'ObjectProperty':
      case 'ClassProperty':
        return this.store(keyOf(node), part('value'))
      case 'ArrayExpression':
        return [new List(parts('elements'))]
      case 'ObjectExpression':
        parts('properties')
        return [new Table()]
      case 'TemplateLiteral': {
        const inserted = parts('expressions')
        return joined(parts('quasis').flatMap((text, position) => [text, inserted[position] ?? ['']]))
      }
      case 'SpreadElement':
        return itemsOf(part('argument'))
      case 'AwaitExpression':
        return part('argument')
      case 'ConditionalExpression':
        part('test')
        return union(part('consequent'), part('alternate'))
      case 'LogicalExpression':
        return union(part('left'), part('right'))
      case 'UnaryExpression':
        return resultOfOperator(node.operator ?? '', undefined, part('argument'))
      case 'BinaryExpression':
        return resultOfOperator(node.operator ?? '', part('left'), part('right'))
      default:
        for (const child of inOrderOfEffect(node)) this.follow(child, scope)
        return []
    }
  }

  private constantAt(node: Syntax): Value[] {
    const constant = this.bindings.valueOf(node)
    return constant === undefined ? [] : [constant]
  }

  private closureOf(node: Syntax, scope: Scope): Value[] {
    const closure = new Closure(node, scope)
    if (!this.closures.has(node)) this.closures.set(node, closure)
    if (node.type === 'FunctionDeclaration') this.bind(at(node, 'id'), [closure], scope)
    return this.store(keyOf(node), [closure])
  }

  private store(key: string | undefined, values: Value[]): Value[] {
    const objects = values.filter((value) => typeof value === 'object')
    if (key !== undefined && objects.length > 0) this.stored.set(key, union(objects, this.stored.get(key) ?? []))
    return values
  }

  /** Gives `values` to a name, a key, or the parts of a pattern. */
  private bind(
    target: Syntax | undefined,
    values: Value[],
    scope: Scope,
    way: 'declare' | 'assign' = 'declare',
  ): Value[] {
    const bindTo = (inner: Syntax | undefined, given: Value[]): Value[] => this.bind(inner, given, scope, way)
    switch (target?.type) {
      case 'Identifier':
        scope[way](
          target.name,
          this.counters.has(target.name) ? values.filter((value) => typeof value !== 'number') : values,
        )
        break
      case 'MemberExpression': {
        const keys = target.computed ? this.follow(at(target, 'property'), scope) : []
        for (const table of only(Table, this.follow(at(target, 'object'), scope))) table.set(keys, values)
        return this.store(keyOf(target), values)
      }
      case 'AssignmentPattern':
        return bindTo(at(target, 'left'), union(values, this.follow(at(target, 'right'), scope)))
      case 'ObjectPattern':
        for (const property of allAt(target, 'properties'))
          bindTo(at(property, 'value'), this.read(keyOf(property), values))
        break
      case 'ArrayPattern':
        // A hole has no node, but it has a position.
        for (const [position, element] of Array.from<Syntax | null>(Object(target.elements)).entries()) {
          const rest = only(Parts, values).map((list) => list.from(position))
          if (element?.type === 'RestElement') bindTo(at(element, 'argument'), rest)
          else if (element) bindTo(element, itemsAt(values, position))
        }
    }
    return values
  }

  /** A position counts as known only where it is written out, as a counter has one value here and many in fact. */
  private memberOf(node: Syntax, owners: readonly Value[], keys: readonly Value[]): Value[] {
    const property = at(node, 'property')
    const isFromEnd = property?.operator === '-' && keyOf(at(property, 'left')) === 'length'
    const position =
      property?.type === 'NumericLiteral' || isFromEnd ? keys.find((each) => typeof each === 'number') : undefined
    if (position !== undefined) return itemsAt(owners, position)
    const key = keyOf(node) ?? keys.find((each) => typeof each === 'string')
    return key === undefined ? itemsOrCharactersOf(owners) : this.read(key, owners)
  }

  private read(key: string | undefined, owners: readonly Value[]): Value[] {
    if (key === undefined) return []
    const stored = key === 'length' ? undefined : this.stored.get(key)
    return union(...owners.map((owner) => valuesUnder(key, owner)), stored ?? [])
  }

  private resultOf(call: Syntax, scope: Scope): Value[] {
    const callee = bare(at(call, 'callee'))
    const receivers = this.follow(isMember(callee) ? at(callee, 'object') : callee, scope)
    const args = allAt(call, 'arguments').map((argument) => this.follow(argument, scope))
    const builtIn = resultOfFunction(keysTo(callee).join('.'), args)
    if (builtIn) return builtIn
    const method = isMember(callee) ? (keyOf(callee) ?? '') : undefined
    if (method === undefined) return this.callOf(only(Closure, receivers), callee?.name, args)
    if (method === 'call') return this.invoke(receivers, args.slice(1))
    const results = receivers.map((receiver) => resultOfMethod(receiver, method, args, this.invoke))
    if (results.some(Boolean)) return union(...results.filter((result) => result !== undefined))
    return this.callOf([], BUILT_IN.test(at(callee, 'object')?.name ?? '') ? undefined : method, args)
  }

  /** A function that cannot be found is taken to call its callbacks, and to hand on its input, as one that decodes does. */
  private callOf(known: readonly Closure[], name: string | undefined, args: Arguments): Value[] {
    const closures = known.length > 0 ? known : only(Closure, this.stored.get(name) ?? [])
    if (closures.length > 0) return this.invoke(closures, args)
    return union(args[0] ?? [], only(Table, args.flat()), this.invoke(args.flat(), [])).filter(isOfInput)
  }

  private compare(subject: Syntax | undefined, other: Syntax | undefined, comparison: Syntax): void {
    const subjects =
      this.latest
        .get(subject)
        ?.filter((value) => value instanceof Text || value instanceof Size || value instanceof Character) ?? []
    // What a text is searched for is no value of the whole, and its methods have seen to that.
    if (subjects.length === 0 || subject === bare(at(at(comparison, 'callee'), 'object'))) return
    const others = (this.latest.get(other) ?? []).filter((value) => !(value instanceof Table))
    const known = others.flatMap((value) => (value instanceof List ? value.items : value))
    const constants = known.length > 0 ? known : this.bindings.constantsOf(other).slice(0, MOST_CONSTANTS)
    const isEquality = !ORDERING.test(comparison.operator ?? '') && !isCall(comparison)
    for (const each of subjects) for (const constant of constants) each.compareWith(constant, isEquality)
  }
}
