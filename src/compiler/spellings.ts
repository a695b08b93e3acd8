// The checker forgets how a type was written: to it, `'b' | 'a'` is `'a' | 'b'`. So beside each type goes the syntax that it
// came from, where that is known. It only orders and names what the checker found, and never says what the values are.

import type ts from 'typescript'
import { memoize } from '../core/memo.js'
import { identityOf } from '../core/values/equality.js'
import { type Compiled, symbolNamedBy, type Written } from './compiler.js'

/** For the declaration of a type parameter: how its argument was written. */
export type Scope = ReadonlyMap<ts.Node, Spelling>

export interface Spelling {
  readonly node: Written
  readonly scope: Scope
}

export const NO_SCOPE: Scope = new Map()

export const spelled = (node: Written | undefined, scope: Scope): Spelling | undefined => node && { node, scope }

/** An alias that expands without end is followed no further. */
const MOST_FOLLOWED = 100

export class Spellings {
  constructor(private readonly compiled: Compiled) {}

  /** The symbol that a reference names. */
  readonly symbolOf = memoize((node: Written): ts.Symbol | undefined => {
    const name = node.typeName ?? node.qualifier
    return name && symbolNamedBy(this.compiled, name)
  })

  /** What one step leads to: inside brackets, to the body of an alias, or to the argument of a parameter. */
  next({ node, scope }: Spelling): Spelling | undefined {
    const { SyntaxKind } = this.compiled
    const isReadonly = node.kind === SyntaxKind.TypeOperator && Object(node).operator === SyntaxKind.ReadonlyKeyword
    const wrappers = [
      SyntaxKind.ParenthesizedType,
      SyntaxKind.NamedTupleMember,
      SyntaxKind.OptionalType,
      SyntaxKind.RestType,
    ]
    if (isReadonly || wrappers.includes(node.kind)) return spelled(node.type, scope)
    const declaration = this.declarationOf(node)
    if (declaration?.kind === SyntaxKind.TypeParameter) return scope.get(declaration)
    if (declaration?.kind !== SyntaxKind.TypeAliasDeclaration) return undefined
    return spelled(declaration.type, this.scopeInside({ node, scope }))
  }

  followed(spelling: Spelling): Spelling {
    let last = spelling
    for (let next = this.next(last), steps = 0; next && steps < MOST_FOLLOWED; next = this.next(last), steps++)
      last = next
    return last
  }

  /** The members of a union or intersection, as they are written from left to right. Each is followed by `followed` to its end. */
  membersOf(spelling: Spelling | undefined, depth = 0): Spelling[] {
    if (!spelling) return []
    const { node, scope } = this.followed(spelling)
    if (!node.types || depth === MOST_FOLLOWED) return [spelling]
    return node.types.flatMap((member) => this.membersOf({ node: member, scope }, depth + 1))
  }

  /** The scope in which the keys of an object type are declared. */
  scopeOfKeys(spelling: Spelling | undefined): Scope {
    const scopes = this.membersOf(spelling).map((member) => this.followed(member))
    return new Map(scopes.flatMap((each) => [...(this.symbolOf(each.node) ? this.scopeInside(each) : each.scope)]))
  }

  /** The type arguments of `Set<A>`, or the element of `A[]`. */
  argumentOf(spelling: Spelling | undefined, position: number): Spelling | undefined {
    const last = spelling && this.followed(spelling)
    return last && spelled(last.node.elementType ?? last.node.typeArguments?.[position], last.scope)
  }

  private declarationOf(reference: Written): Written | undefined {
    const { SyntaxKind } = this.compiled
    const kinds = [SyntaxKind.TypeParameter, SyntaxKind.TypeAliasDeclaration, SyntaxKind.InterfaceDeclaration]
    return this.compiled.declarationsOf(this.symbolOf(reference)).find(({ kind }) => kinds.includes(kind))
  }

  private scopeInside({ node, scope }: Spelling): Scope {
    const inner = new Map<ts.Node, Spelling>()
    for (const [i, parameter] of this.declarationOf(node)?.typeParameters?.entries() ?? []) {
      const argument =
        spelled(node.typeArguments?.[i], scope) ?? spelled(parameter.default ?? parameter.defaultType, new Map(inner))
      // A parameter that is handed on is its argument, or `List<T>` inside `List<T>` would be spelled anew at each level.
      const handedOn = argument && this.declarationOf(argument.node)
      if (argument) inner.set(parameter, (handedOn && argument.scope.get(handedOn)) ?? argument)
    }
    return inner
  }
}

/** The same for scopes whose arguments were written at the same places. */
export const keyOfScope = (scope: Scope): string => Array.from(scope.values(), ({ node }) => identityOf(node)).join()
