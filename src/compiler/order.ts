// The order of union members and of keys is a stored format. It goes by how they are written and, where the compiler
// computed them, by one rule. It never goes by the checker's own order, which depends on what else it has seen.

import { basename } from 'node:path'
import type ts from 'typescript'
import { memoize } from '../core/memo.js'
import { hashText } from '../core/values/equality.js'
import { show } from '../core/values/show.js'
import { type Compiled, is } from './compiler.js'
import { basesOf, isBuiltIn, isSymbolKey, typeArgumentsOf, valueTypeOf } from './questions.js'
import type { Spelling, Spellings } from './spellings.js'
import { spelled } from './spellings.js'

type SortKey = readonly (string | number | bigint)[]

function compareKeys(a: SortKey, b: SortKey): number {
  const differs = a.findIndex((part, i) => i < b.length && part !== b[i])
  return differs < 0 ? a.length - b.length : a[differs] < b[differs] ? -1 : 1
}

const sortedBy = <T>(items: readonly T[], keyOf: (item: T) => SortKey): T[] =>
  items
    .map((item) => ({ item, key: keyOf(item) }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ item }) => item)

const RANKS = ['undefined', 'object', 'boolean', 'number', 'bigint', 'string', 'enum', 'other']

/** Types that are alike to this depth may come in either order. */
const DEPTH_COMPARED = 8

export interface SpelledType {
  readonly type: ts.Type
  readonly spelling?: Spelling
}

export class Order {
  constructor(
    private readonly compiled: Compiled,
    private readonly spellings: Spellings,
  ) {}

  /** The one value of a type that has just one. */
  unitOf(type: ts.Type): [unknown] | [] {
    const { TypeFlags } = this.compiled
    if (is(type, TypeFlags.Undefined | TypeFlags.Void)) return [undefined]
    if (is(type, TypeFlags.Null)) return [null]
    return is(type, TypeFlags.Literal) && !is(type, TypeFlags.Union) ? [this.compiled.valueOf(type)] : []
  }

  partsOf(type: ts.Type, kind: number): readonly ts.Type[] {
    return is(type, kind) ? this.compiled.partsOf(type) : [type]
  }

  /** The members of a union in order, each with how it was written. */
  members(types: readonly ts.Type[], spelling: Spelling | undefined): SpelledType[] {
    const { checker, TypeFlags } = this.compiled
    const written = this.spellings.membersOf(spelling)
    const positions = new Map<unknown, number>()
    for (const [position, member] of [...written.entries()].reverse()) {
      const whole = checker.getTypeFromTypeNode(Object(this.spellings.followed(member).node))
      // The members of a generic union are other types once it is filled in, but keep their symbols.
      for (const type of this.partsOf(whole, TypeFlags.Union))
        for (const mark of this.marksOf(type)) positions.set(mark, position)
    }
    const positionOf = (type: ts.Type): number[] =>
      this.marksOf(type)
        .flatMap((mark) => positions.get(mark) ?? [])
        .slice(0, 1)
    const placed = types.map((type) => {
      const parts = this.partsOf(type, TypeFlags.Intersection).flatMap(positionOf)
      return { type, at: parts.length > 0 ? parts : positionOf(type) }
    })
    const taken = new Set(placed.flatMap(({ at }) => at))
    const computedAt = [written.findIndex((_, position) => !taken.has(position))].map((free) =>
      free < 0 ? written.length : free,
    )
    return placed
      .sort(
        (a, b) =>
          compareKeys(a.at.length > 0 ? a.at : computedAt, b.at.length > 0 ? b.at : computedAt) ||
          this.byRule(a.type, b.type),
      )
      .map(({ type, at }) => ({
        type,
        spelling: at.length === 1 && !is(type, TypeFlags.Intersection) ? written[at[0]] : undefined,
      }))
  }

  private marksOf(type: ts.Type): unknown[] {
    const unit = this.unitOf(type)
    if (unit.length > 0) return [show(unit[0])]
    return [
      type,
      this.compiled.checker.isTupleType(type)
        ? `a tuple of ${this.compiled.elementsOf(type).length}`
        : (type.getSymbol() ?? type),
    ]
  }

  private byRule(a: ts.Type, b: ts.Type): number {
    let order = compareKeys(this.rankOf(a), this.rankOf(b))
    for (let depth = 1; order === 0 && depth <= DEPTH_COMPARED; depth++)
      order = compareKeys([this.textOf(a, depth)], [this.textOf(b, depth)])
    return order
  }

  private readonly rankOf = memoize((type: ts.Type): SortKey => {
    if (is(type, this.compiled.TypeFlags.EnumLiteral)) return [RANKS.indexOf('enum'), ...this.placeOf(type.getSymbol())]
    const unit = this.unitOf(type)
    const [value] = unit
    if (unit.length === 0) return [RANKS.indexOf('other')]
    return [RANKS.indexOf(typeof value), typeof value === 'number' || typeof value === 'bigint' ? value : String(value)]
  })

  private readonly textsOf = memoize((_: ts.Type): string[] => [])

  /** A type down to some depth, with its keys and members sorted. */
  private textOf(type: ts.Type, depth: number): string {
    const known = this.textsOf(type)
    known[depth] ??= this.describe(type, depth)
    return known[depth]
  }

  private describe(type: ts.Type, depth: number): string {
    const { checker, TypeFlags, SymbolFlags, SignatureKind } = this.compiled
    if (this.unitOf(type).length > 0) return show(this.unitOf(type)[0])
    if (!is(type, TypeFlags.Object | TypeFlags.UnionOrIntersection)) return checker.typeToString(type)
    if (depth === 0) return ''
    const inner = (part: ts.Type): string => {
      const text = this.textOf(part, depth - 1)
      return text.length > LONGEST_TEXT ? String(hashText(text)) : text
    }
    if (is(type, TypeFlags.UnionOrIntersection)) return `(${this.compiled.partsOf(type).map(inner).sort()})`
    const symbol = type.getSymbol()
    if (checker.isTupleType(type))
      return `[${checker.getTypeArguments(Object(type)).map(inner)}]${this.compiled.elementsOf(type).map(({ flags }) => flags)}`
    if (isBuiltIn(this.compiled, symbol)) return `${symbol?.name}<${typeArgumentsOf(this.compiled, type).map(inner)}>`
    const keys = checker.getPropertiesOfType(type).filter((key) => !isSymbolKey(key))
    const texts = [
      ...keys.map(
        (key) => `${key.name}${is(key, SymbolFlags.Optional) ? '?' : ''}:${inner(checker.getTypeOfSymbol(key))}`,
      ),
      ...checker.getIndexInfosOfType(type).map((index) => `[${inner(index.keyType)}]:${inner(valueTypeOf(index))}`),
      ...checker
        .getSignaturesOfType(type, SignatureKind.Call)
        .map((call) => `():${inner(checker.getReturnTypeOfSignature(call))}`),
    ]
    return `{${texts.sort()}}`
  }

  /** The properties of an object type: those that it inherits, then its own as they are written. */
  keys(type: ts.Type, spelling: Spelling | undefined): ts.Symbol[] {
    const positions = new Map(
      [...this.namesIn(type, spelling).entries()].reverse().map(([position, name]) => [name, position]),
    )
    return sortedBy(this.compiled.checker.getPropertiesOfType(type), ({ name }) => [
      positions.get(name) ?? positions.size,
      name,
    ])
  }

  private namesIn(type: ts.Type, spelling?: Spelling): string[] {
    const { checker, TypeFlags } = this.compiled
    const written = this.spellings.membersOf(spelling)
    if (is(type, TypeFlags.Intersection)) {
      const parts = this.compiled.partsOf(type)
      return parts.flatMap((part, i) => this.namesIn(part, written.length === parts.length ? written[i] : undefined))
    }
    const inherited = basesOf(this.compiled, type).flatMap((base) => this.namesIn(base))
    const own = sortedBy(checker.getPropertiesOfType(type), (key) => [...this.placeOf(key), key.name])
    return [...inherited, ...(spelling ? this.mappedKeys(spelling) : []), ...own.map(({ name }) => name)]
  }

  /** For `Record<'b' | 'a', T>` and its like: the keys that are written out. */
  private mappedKeys(spelling: Spelling, depth = 0): string[] {
    const { checker, TypeFlags, SyntaxKind } = this.compiled
    const { node, scope } = this.spellings.followed(spelling)
    return this.spellings.membersOf(spelled(node.typeParameter?.constraint, scope)).flatMap((member) => {
      const keys = this.spellings.followed(member)
      // `Partial<Record<K, T>>` has the keys of what it maps.
      if (keys.node.kind === SyntaxKind.TypeOperator && keys.node.type)
        return depth < DEPTH_COMPARED ? this.mappedKeys({ node: keys.node.type, scope: keys.scope }, depth + 1) : []
      const types = this.partsOf(checker.getTypeFromTypeNode(Object(keys.node)), TypeFlags.Union)
      return types.toSorted((a, b) => this.byRule(a, b)).flatMap((type) => this.unitOf(type).map(String))
    })
  }

  private placeOf(symbol: ts.Symbol | undefined): SortKey {
    const places = this.compiled
      .declarationsOf(symbol)
      .map((each) => [basename(each.getSourceFile().fileName), each.pos])
    return places.sort(compareKeys)[0] ?? ['', 0]
  }
}

const LONGEST_TEXT = 200
