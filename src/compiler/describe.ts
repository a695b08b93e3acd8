// Asks the checker about a type, breadth first, and writes down the answers as a graph.

import type ts from 'typescript'
import { identityOf } from '../core/values/equality.js'
import { briefName, show } from '../core/values/show.js'
import { withoutRepeats } from '../core/values/value-map.js'
import { literalOf, type TypeGraph, type TypeNode } from '../derive/readers/types/graph.js'
import { type Compiled, is, type Written } from './compiler.js'
import type { GraphSoFar } from './forms.js'
import { Forms } from './forms.js'
import { Order, type SpelledType } from './order.js'
import { tagsOf } from './questions.js'
import { keyOfScope, NO_SCOPE, type Spelling, Spellings } from './spellings.js'
import { unresolvedFinder } from './unresolved.js'

const KEYS_NAMED = 3

/** The graph of the type that is written at `node`, and the files in which its parts are declared. */
export function describe(compiled: Compiled, node: Written): { graph: TypeGraph; files: ReadonlySet<string> } {
  const describer = new Describer(compiled, node)
  return { graph: describer.graph(), files: describer.files }
}

class Describer implements GraphSoFar {
  private readonly forms: Forms
  readonly files = new Set<string>()
  private readonly spellings: Spellings
  private readonly order: Order
  private readonly problemIn: (node: Written) => string | undefined
  private readonly indices = new Map<string, number>()
  private readonly queue: { readonly describe: () => TypeNode; readonly above: readonly ts.Symbol[] }[] = []
  /** The generic types on the way to the one that is being described. */
  private above: readonly ts.Symbol[] = []

  constructor(
    private readonly compiled: Compiled,
    readonly root: Written,
  ) {
    this.spellings = new Spellings(compiled)
    this.order = new Order(compiled, this.spellings)
    this.problemIn = unresolvedFinder(compiled)
    this.forms = new Forms(compiled, this, this.spellings, this.order, this.problemIn)
  }

  graph(): TypeGraph {
    const { root } = this
    this.indexOf(this.compiled.checker.getTypeFromTypeNode(Object(root)), { node: root, scope: NO_SCOPE })
    const graph: TypeNode[] = []
    for (const { describe, above } of this.queue) {
      this.above = above
      graph.push(describe())
    }
    return graph
  }

  get size(): number {
    return this.queue.length
  }

  enter(symbol: ts.Symbol): number {
    this.above = [...this.above, symbol]
    return this.above.filter((other) => other === symbol).length
  }

  add(key: string, describe: () => TypeNode): number {
    const index = this.indices.get(key) ?? this.queue.push({ describe, above: this.above }) - 1
    this.indices.set(key, index)
    return index
  }

  indexOf(type: ts.Type, spelling?: Spelling, members?: readonly ts.Type[]): number {
    const { TypeFlags, SymbolFlags } = this.compiled
    const problem = spelling && this.problemIn(spelling.node)
    if (problem) return this.add(problem, () => ({ kind: 'broken', name: spelling.node.getText(), problem }))
    const id = members ? members.map(identityOf).join('|') : identityOf(type)

    // The checker forgets an alias such as `type Email = string`, with its name and its tags.
    const symbol = spelling && this.spellings.symbolOf(spelling.node)
    const next = spelling && this.spellings.next(spelling)
    if (next && (!symbol || !is(symbol, SymbolFlags.TypeAlias))) return this.indexOf(type, next, members)
    if (next && symbol && next.scope.size === 0) {
      const { name } = symbol
      return this.add(`${id} as ${identityOf(symbol)}`, () => {
        const inner = this.indexOf(type, next, members)
        return { kind: 'alias', name, type: inner, tags: tagsOf(this.compiled, symbol) }
      })
    }

    const all = members ?? this.order.partsOf(type, TypeFlags.Union)
    if (all.length !== 1) return this.indexOfUnion(this.order.members(all, spelling), members ? undefined : type)
    const [only] = all
    const [written] = only === type ? [spelling] : this.order.members(all, spelling).map((member) => member.spelling)
    const scope = is(only, TypeFlags.Object | TypeFlags.Intersection) ? this.spellings.scopeOfKeys(written) : NO_SCOPE
    // An interface is the same wherever it is named, but the elements of `('b' | 'a')[]` are in an order of their own.
    const last = written && this.spellings.followed(written).node
    const place = last?.elementType || last?.elements ? identityOf(last) : ''
    return this.add(`${identityOf(only)} ${place} ${keyOfScope(scope)}`, () => ({
      name: this.nameOf(only),
      ...this.forms.formOf(only, written, scope),
    }))
  }

  private indexOfUnion(members: readonly SpelledType[], whole: ts.Type | undefined): number {
    const runs: (unknown[] | SpelledType)[] = []
    for (const member of members) {
      const [unit, last] = [this.order.unitOf(member.type), runs.at(-1)]
      if (unit.length > 0 && Array.isArray(last)) last.push(unit[0])
      else runs.push(unit.length > 0 ? unit : member)
    }
    const valuesOf = (run: readonly unknown[]): TypeNode => ({
      kind: 'values',
      name: briefName(run.map((value) => show(value)).join(' | ')) || 'never',
      values: withoutRepeats(run).map(literalOf),
    })
    const key = members
      .map(
        ({ type, spelling }) =>
          `${identityOf(type)} ${spelling && this.order.unitOf(type).length === 0 ? `${identityOf(spelling.node)} ${keyOfScope(spelling.scope)}` : ''}`,
      )
      .join('|')
    return this.add(`union ${key}`, () => {
      const name = whole && (this.compiled.aliasOf(whole) ?? whole.getSymbol())?.name
      const [first = [], second] = runs
      if (!second && Array.isArray(first)) return { ...valuesOf(first), ...(name && { name }) }
      const indices = runs.map((run) =>
        Array.isArray(run)
          ? this.add(JSON.stringify(run.map(literalOf)), () => valuesOf(run))
          : this.indexOf(run.type, run.spelling),
      )
      return { kind: 'union', name: name ?? 'a union', members: indices }
    })
  }

  private nameOf(type: ts.Type): string {
    const { checker, TypeFlags, SymbolFlags, SignatureKind } = this.compiled
    const symbol = type.getSymbol()
    const named = symbol && is(symbol, SymbolFlags.Class | SymbolFlags.Interface) ? symbol : this.compiled.aliasOf(type)
    if (named) return named.name
    if (checker.isTupleType(type)) return 'a tuple'
    if (!is(type, TypeFlags.Object)) return checker.typeToString(type)
    if (checker.getSignaturesOfType(type, SignatureKind.Call).length > 0) return 'a function'
    const keys = this.order.keys(type, undefined).map(({ name }) => name)
    return `{ ${[...keys.slice(0, KEYS_NAMED), ...(keys.length > KEYS_NAMED ? ['…'] : [])].join(', ')} }`
  }
}
