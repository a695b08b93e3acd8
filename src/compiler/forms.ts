// What one type is, going by the checker's answers. Its parts are handed to the graph, which describes them in their turn.

import type ts from 'typescript'
import { counted } from '../core/errors/limits.js'
import { briefName } from '../core/values/show.js'
import {
  type Hole,
  literalOf,
  type Member,
  type Primitive,
  type TypeForm,
  type TypeNode,
} from '../derive/readers/types/graph.js'
import { type Compiled, is, placeOf, type Written } from './compiler.js'
import { importsFrom } from './imports.js'
import type { Order } from './order.js'
import {
  basesOf,
  isBuiltIn,
  isClass,
  isPlatformFile,
  isSymbolKey,
  tagsOf,
  typeArgumentsOf,
  valueTypeOf,
} from './questions.js'
import { NO_SCOPE, type Scope, type Spelling, type Spellings, spelled } from './spellings.js'
import { brokenImport } from './unresolved.js'

/** Past these, a part is left out, and is reported as one that cannot be made. */
const MOST_TYPES = 20_000
const MOST_EXPANSIONS = 12

const MADE_CLASSES =
  /^(Date|RegExp|(Type|Range|Syntax)?Error|URL|URLSearchParams|File|Blob|(Array)?Buffer|(Big)?(Int|Uint|Float)(8|16|32|64)(Clamped)?Array)$/

/** The graph that is being written. */
export interface GraphSoFar {
  readonly root: Written
  readonly size: number
  /** The files in which its parts are declared. */
  readonly files: Set<string>
  /** The place of a type in the graph. `members` stands for a union that is not the whole of `type`. */
  indexOf(type: ts.Type, spelling?: Spelling, members?: readonly ts.Type[]): number
  /** The place of the part with this key, which is described later if it is new. */
  add(key: string, describe: () => TypeNode): number
  /** Says how often a type with this symbol now lies on the way from the root. */
  enter(symbol: ts.Symbol): number
}

export class Forms {
  constructor(
    private readonly compiled: Compiled,
    private readonly graph: GraphSoFar,
    private readonly spellings: Spellings,
    private readonly order: Order,
    private readonly problemIn: (node: Written) => string | undefined,
  ) {}

  private primitiveOf(type: ts.Type): Primitive | undefined {
    const { TypeFlags } = this.compiled
    const flags = {
      string: TypeFlags.StringLike,
      number: TypeFlags.NumberLike,
      bigint: TypeFlags.BigIntLike,
      symbol: TypeFlags.ESSymbolLike,
    }
    return (['string', 'number', 'bigint', 'symbol'] as const).find((name) => is(type, flags[name]))
  }

  formOf(type: ts.Type, spelling: Spelling | undefined, scope: Scope): TypeForm & { name?: string } {
    const { TypeFlags } = this.compiled
    const unit = this.order.unitOf(type)
    if (unit.length > 0 || is(type, TypeFlags.Never)) return { kind: 'values', values: unit.map(literalOf) }
    if (is(type, TypeFlags.Any) && Object(type).intrinsicName !== 'any')
      return this.unresolved(spelling?.node ?? this.graph.root)
    if (is(type, TypeFlags.Any | TypeFlags.Unknown)) return { kind: 'any', of: 'unknown' }
    if (is(type, TypeFlags.NonPrimitive)) return { kind: 'any', of: 'object' }
    if (is(type, TypeFlags.TemplateLiteral | TypeFlags.StringMapping)) return this.textOf(type)
    if (is(type, TypeFlags.UniqueESSymbol)) return unmade('a unique symbol', 'symbol')
    if (is(type, TypeFlags.Enum)) return unmade('an enum that is computed at run time', 'number')
    const primitive = this.primitiveOf(type)
    if (primitive) return { kind: 'any', of: primitive }
    if (is(type, TypeFlags.Intersection)) return this.intersectionOf(type, spelling, scope)
    return is(type, TypeFlags.Object) ? this.objectTypeOf(type, spelling, scope) : this.openParameter(spelling)
  }

  private openParameter(spelling: Spelling | undefined): TypeForm {
    return unmade(`a type parameter that is not filled in, at ${placeOf(spelling?.node ?? this.graph.root)}`, 'unknown')
  }

  /** For a type that failed by way of a value, such as `z.infer<typeof Schema>` without Zod. */
  private unresolved(node: Written): TypeForm {
    const [suspect] = importsFrom(this.compiled, node.getSourceFile()).broken
    const advice = suspect ? `This may be why: ${brokenImport(suspect)}` : 'Run tsc to see why.'
    return {
      kind: 'broken',
      problem: `TypeScript cannot resolve ${briefName(node.getText())}, at ${placeOf(node)}. ${advice}`,
    }
  }

  private textOf(type: ts.Type): TypeForm {
    const { TypeFlags } = this.compiled
    const isTemplate = is(type, TypeFlags.TemplateLiteral)
    const holeOf = (part: ts.Type): Hole[] => {
      const name = is(part, TypeFlags.Any)
        ? 'string'
        : this.compiled.checker.typeToString(part).replace(/<string>$/, '')
      return HOLES.filter((hole) => hole === name)
    }
    const parts = isTemplate ? this.compiled.partsOf(type) : [type]
    const holes = parts.flatMap(holeOf)
    if (holes.length < parts.length) return unmade('a text with a brand or a type parameter in it', 'string')
    return { kind: 'text', texts: isTemplate ? [...Object(type).texts] : ['', ''], holes }
  }

  private intersectionOf(type: ts.Type, spelling: Spelling | undefined, scope: Scope): TypeForm {
    const { checker, TypeFlags, SymbolFlags } = this.compiled
    const parts = this.compiled.partsOf(type)
    if (parts.some((part) => is(part, TypeFlags.Instantiable) && !this.primitiveOf(part)))
      return this.openParameter(spelling)
    const isData = (part: ts.Type): boolean =>
      is(part, TypeFlags.NonPrimitive) ||
      (is(part, TypeFlags.Object) && !isClass(this.compiled, part) && !isBuiltIn(this.compiled, part.getSymbol()))
    const [core, otherCore] = parts.filter((part) => !isData(part))
    if (!core || this.isArray(core)) return this.objectTypeOf(type, spelling, scope)
    // `string & {}` is any string, and so is one with a key that is optional.
    const keys = parts.filter(isData).flatMap((part) => checker.getPropertiesOfType(part))
    if (!otherCore && keys.every((key) => is(key, SymbolFlags.Optional)))
      return { kind: 'alias', type: this.graph.indexOf(core) }
    return is(core, TypeFlags.Object)
      ? unmade('a class with further keys', 'object')
      : unmade('a brand', this.primitiveOf(core) ?? 'unknown')
  }

  private isArray(type: ts.Type): boolean {
    const symbol = type.getSymbol()
    if (isBuiltIn(this.compiled, symbol) && /^(Readonly)?Array$/.test(symbol?.name ?? '')) return true
    const { Intersection } = this.compiled.TypeFlags
    return (is(type, Intersection) ? this.compiled.partsOf(type) : basesOf(this.compiled, type)).some((part) =>
      this.isArray(part),
    )
  }

  private objectTypeOf(type: ts.Type, spelling: Spelling | undefined, scope: Scope): TypeForm {
    const { checker, SignatureKind } = this.compiled
    const symbol = type.getSymbol()
    if (this.graph.size > MOST_TYPES)
      return unmade(`past the ${counted(MOST_TYPES, 'part')} of a type that are read`, 'object')
    const generic = isBuiltIn(this.compiled, symbol) ? undefined : (symbol ?? this.compiled.aliasOf(type))
    if (generic && this.graph.enter(generic) > MOST_EXPANSIONS)
      return unmade(`a generic type that was expanded ${MOST_EXPANSIONS} times on the way here`, 'object')

    if (checker.isTupleType(type)) return this.tupleOf(type, spelling)
    if (this.isArray(type)) return this.arrayOf(type, spelling)
    const builtIn = symbol && isBuiltIn(this.compiled, symbol) ? this.builtInOf(symbol.name, type, spelling) : undefined
    if (builtIn) return builtIn
    if (isClass(this.compiled, type) || checker.getSignaturesOfType(type, SignatureKind.Construct).length > 0)
      return unmade('a class', 'object')
    const calls = checker.getSignaturesOfType(type, SignatureKind.Call)
    return calls.length > 0 ? this.functionOf(type, calls, scope) : this.recordOf(type, spelling, scope)
  }

  private builtInOf(
    name: string,
    type: ts.Type,
    spelling: Spelling | undefined,
  ): (TypeForm & { name?: string }) | undefined {
    const argument = (i: number): number =>
      this.graph.indexOf(typeArgumentsOf(this.compiled, type)[i], this.spellings.argumentOf(spelling, i))
    if (MADE_CLASSES.test(name)) return { kind: 'built-in' }
    if (/^(Readonly)?Set$/.test(name)) return { kind: 'collection', key: argument(0) }
    if (/^(Readonly)?Map$/.test(name)) return { kind: 'collection', key: argument(0), value: argument(1) }
    if (/^Promise(Like)?$/.test(name)) return { kind: 'promise', type: argument(0) }
    if (/^(Iterable|ArrayLike)$/.test(name)) return { kind: 'array', prefix: [], required: 0, rest: argument(0) }
    if (name === 'Function')
      return { kind: 'function', type: this.graph.indexOf(this.compiled.checker.getUndefinedType()) }
    return name === 'Object' ? { kind: 'any', of: 'object' } : undefined
  }

  private functionOf(type: ts.Type, calls: readonly ts.Signature[], scope: Scope): TypeForm {
    const { checker, SymbolFlags } = this.compiled
    const [result, otherResult] = new Set(calls.map((call) => checker.getReturnTypeOfSignature(call)))
    if (otherResult) return unmade('a function whose overloads return different types', 'object')
    if (checker.getPropertiesOfType(type).some((key) => !is(key, SymbolFlags.Optional)))
      return unmade('a function with keys', 'object')
    const declaration: Written | undefined = this.compiled.declarationOf(calls[0])
    if (declaration?.type?.kind === this.compiled.SyntaxKind.TypePredicate) return unmade('a type guard', 'object')
    return { kind: 'function', type: this.graph.indexOf(result, spelled(declaration?.type, scope)) }
  }

  /** The members of an optional part but `undefined`, and whether that may be written out. */
  private optionalParts(type: ts.Type): { defined: ts.Type[]; orUndefined: boolean } {
    const { checker, TypeFlags } = this.compiled
    const all = this.order.partsOf(type, TypeFlags.Union)
    // Under exactOptionalPropertyTypes, an absent key has an `undefined` of its own.
    const orUndefined = all.includes(checker.getUndefinedType()) || is(type, TypeFlags.Any | TypeFlags.Unknown)
    return { defined: all.filter((member) => !is(member, TypeFlags.Undefined)), orUndefined }
  }

  private indexOfOptional(type: ts.Type, spelling: Spelling | undefined): number {
    const { defined } = this.optionalParts(type)
    return this.graph.indexOf(
      defined.length === 1 ? defined[0] : type,
      spelling,
      defined.length === 1 ? undefined : defined,
    )
  }

  private tupleOf(type: ts.Type, spelling: Spelling | undefined): TypeForm {
    const { checker, ElementFlags } = this.compiled
    const elements = this.compiled.elementsOf(type)
    if (elements.some(({ flags }) => flags & ElementFlags.Variadic)) return this.openParameter(spelling)
    const last = spelling && this.spellings.followed(spelling)
    const written = last?.node.elements?.length === elements.length ? last.node.elements : []
    const types = checker.getTypeArguments(Object(type))
    const indices = elements.map(({ flags, label }: { flags: number; label?: Written }, i) => {
      const own = spelled(written[i] ?? label?.type, last?.scope ?? NO_SCOPE)
      if (flags & ElementFlags.Rest) return this.graph.indexOf(types[i], this.spellings.argumentOf(own, 0))
      if (flags & ElementFlags.Required) return this.graph.indexOf(types[i], own)
      const defined = this.indexOfOptional(types[i], own)
      if (!this.optionalParts(types[i]).orUndefined) return defined
      const members = [this.graph.indexOf(checker.getUndefinedType()), defined]
      return this.graph.add(`${members}`, () => ({ kind: 'union', name: 'an optional element', members }))
    })
    const restAt = elements.findIndex(({ flags }) => flags & ElementFlags.Rest)
    const prefix = restAt < 0 ? indices : indices.slice(0, restAt)
    const required = prefix.filter((_, i) => elements[i].flags & ElementFlags.Required).length
    return {
      kind: 'array',
      prefix,
      required,
      ...(restAt >= 0 && { rest: indices[restAt], suffix: indices.slice(restAt + 1) }),
    }
  }

  /** An array, perhaps with first elements that must be there, as fp-ts's `NonEmptyArray` has. */
  private arrayOf(type: ts.Type, spelling: Spelling | undefined): TypeForm {
    const { checker, SymbolFlags, TypeFlags } = this.compiled
    const isOfArrays = (key: ts.Symbol): boolean =>
      this.compiled
        .declarationsOf(key)
        .some((declaration) => isPlatformFile(this.compiled, declaration.getSourceFile())) && key.name in []
    const isPlain =
      isBuiltIn(this.compiled, type.getSymbol()) && /^(Readonly)?Array$/.test(type.getSymbol()?.name ?? '')
    const keys = isPlain
      ? []
      : checker
          .getPropertiesOfType(type)
          .filter(
            (key) => !is(key, SymbolFlags.Optional) && !isOfArrays(key) && !/@(iterator|unscopables)/.test(key.name),
          )
    const first = keys.toSorted((a, b) => Number(a.name) - Number(b.name))
    if (first.some(({ name }, i) => name !== String(i)))
      return unmade('an array with a brand or further keys', 'object')
    const element = this.spellings.argumentOf(this.spellings.membersOf(spelling)[0], 0)
    const [index] = checker.getIndexInfosOfType(type).filter(({ keyType }) => is(keyType, TypeFlags.Number))
    const prefix = first.map((key) => this.graph.indexOf(checker.getTypeOfSymbol(key), element))
    return { kind: 'array', prefix, required: prefix.length, rest: this.graph.indexOf(valueTypeOf(index), element) }
  }

  private recordOf(type: ts.Type, spelling: Spelling | undefined, scope: Scope): TypeForm {
    const { checker, SymbolFlags, TypeFlags, SyntaxKind } = this.compiled
    const keys = this.order.keys(type, spelling)
    if (keys.some((key) => isSymbolKey(key) && !is(key, SymbolFlags.Optional)))
      return unmade('a brand, or an object with a symbol for a key', 'object')
    const declarations: readonly Written[] = this.compiled.declarationsOf(type.getSymbol())
    const problem = declarations
      .flatMap(({ heritageClauses = [] }) => heritageClauses.map(this.problemIn))
      .find(Boolean)
    if (problem) return { kind: 'broken', problem }
    const mapped = declarations.find(({ kind }) => kind === SyntaxKind.MappedType)
    const indexes = checker.getIndexInfosOfType(type).filter(({ keyType }) => !is(keyType, TypeFlags.ESSymbolLike))
    // `{ [K in keyof T]: … }` of an open parameter has no keys yet.
    const isOpen = (argument: ts.Type): boolean => is(argument, TypeFlags.TypeParameter)
    if (mapped && keys.length + indexes.length === 0 && this.compiled.aliasArgumentsOf(type).some(isOpen))
      return this.openParameter(spelling)
    return {
      kind: 'object',
      isIntersection: is(type, TypeFlags.Intersection),
      members: keys.map((key) => this.memberOf(key, mapped?.type, scope)),
      indexes: indexes.map((index) => {
        const declaration: Written | undefined = this.compiled.declarationOf(index) ?? mapped
        return [
          this.graph.indexOf(index.keyType),
          this.graph.indexOf(valueTypeOf(index), spelled(declaration?.type, scope)),
        ]
      }),
    }
  }

  private memberOf(key: ts.Symbol, template: Written | undefined, scope: Scope): Member {
    const { checker, SymbolFlags, SyntaxKind } = this.compiled
    const optional = is(key, SymbolFlags.Optional)
    if (isSymbolKey(key)) {
      const type = this.graph.add('a symbol key', () => ({ name: 'a symbol key', ...unmade('not a text', 'unknown') }))
      return { key: `[${key.name.split('@')[1]}]`, type, optional, orUndefined: false }
    }
    const declarations: readonly Written[] = this.compiled.declarationsOf(key)
    for (const each of declarations) this.graph.files.add(each.getSourceFile().fileName)
    // A key of a union or an intersection has several, in the checker's own order.
    const declaration = declarations.length === 1 ? declarations[0] : undefined
    // Only `T[K]` keeps the type that the key was declared with.
    const isRetyped = template !== undefined && template.kind !== SyntaxKind.IndexedAccessType
    const isMethod = is(key, SymbolFlags.Method)
    const spelling = spelled(isRetyped ? template : isMethod ? undefined : declaration?.type, scope)
    const whole = checker.getTypeOfSymbol(key)
    const untagged = optional ? this.indexOfOptional(whole, spelling) : this.graph.indexOf(whole, spelling)
    const tags = !isRetyped ? tagsOf(this.compiled, key) : undefined
    const type = tags
      ? this.graph.add(untagged + JSON.stringify(tags), () => ({
          kind: 'alias',
          name: `the key ${key.name}`,
          type: untagged,
          tags,
        }))
      : untagged
    return { key: key.name, type, optional, orUndefined: optional && this.optionalParts(whole).orUndefined }
  }
}

const HOLES: readonly Hole[] = ['string', 'number', 'bigint', 'Uppercase', 'Lowercase', 'Capitalize', 'Uncapitalize']

const unmade = (what: string, of: Primitive | 'object' | 'unknown'): TypeForm => ({ kind: 'unmade', what, of })
