// Gives a bare name to each schema that is referred to, in whatever document and by whatever kind of reference.

import { brief } from '../../../core/values/show.js'
import { append } from '../../../core/values/value-map.js'
import { childOf, type Documents, type Location, malformed } from './documents.js'
import type { Keywords, Schema } from './keywords.js'

/** For each `$dynamicAnchor`, the outermost resource on the way here that has it. */
export type Scope = ReadonlyMap<string, Location>

export class References {
  private readonly names = new Map<string, string>()
  /** The definitions that are yet to be rewritten, and the references in each. A chain of them may be of any length. */
  private readonly queue: { name: string; location: Location; scope: Scope }[] = []
  private readonly namedIn = new Map<string, string[]>()
  private current = ''

  constructor(private readonly documents: Documents) {}

  /** The name of the definition at a location. */
  define(location: Location, outer: Scope): string {
    const scope = this.enter(location, outer)
    const key = JSON.stringify([location.pointer, ...Array.from(scope, ([name, { pointer }]) => name + pointer).sort()])
    const name = this.names.get(key) ?? `def${this.names.size}`
    if (!this.names.has(key)) this.queue.push({ name, location, scope })
    this.names.set(key, name)
    append(this.namedIn, this.current, name)
    return name
  }

  /** Each definition by name. Rewriting one may bring more to light. */
  rewriteAll(rewrite: (location: Location, scope: Scope) => Schema): Map<string, Schema> {
    const definitions = new Map<string, Schema>()
    for (const { name, location, scope } of this.queue) {
      this.current = name
      definitions.set(name, rewrite(location, scope))
    }
    return definitions
  }

  /** The definitions that a reference leads back to from inside them, found depth first. */
  findRecursive(): Set<string> {
    const recursive = new Set<string>()
    const [open, seen] = [new Set<string>(), new Set<string>()]
    const stack = [{ name: '', position: 0 }]
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = this.namedIn.get(top.name)?.[top.position++]
      if (next === undefined) open.delete(stack.pop()?.name ?? '')
      else if (open.has(next)) recursive.add(next)
      else if (seen.size < seen.add(next).size) {
        open.add(next)
        stack.push({ name: next, position: 0 })
      }
    }
    return recursive
  }

  enter({ base }: Location, scope: Scope): Scope {
    const anchors = this.documents.dynamicAnchorsIn(base)
    return anchors.size === 0 ? scope : new Map([...anchors, ...scope])
  }

  /** Gives `keywords` the references of the schema at a location, as names. */
  addTo(keywords: Keywords, location: Location, scope: Scope): void {
    for (const key of ['$ref', '$dynamicRef', '$recursiveRef']) {
      const { value: reference, pointer } = childOf(location, key)
      if (reference === undefined) continue
      const target = typeof reference === 'string' ? this.documents.resolve(reference, location.base) : undefined
      if (!target) {
        const advice = 'Nothing is fetched: correct it, or give the document with the option { documents }'
        throw malformed(pointer, `refers to ${brief(reference)}, which is not there. ${advice}`)
      }
      const anchor = String(reference).split('#')[1] ?? ''
      const isDynamic =
        key !== '$ref' && this.documents.dynamicAnchorsIn(target.base).get(anchor)?.pointer === target.pointer
      const name = this.define(isDynamic ? (scope.get(anchor) ?? target) : target, scope)
      if (keywords.$ref === undefined) keywords.$ref = name
      else keywords.allOf = [...(keywords.allOf ?? []), { $ref: name }]
    }
  }
}
