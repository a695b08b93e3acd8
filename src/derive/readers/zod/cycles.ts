import { unlessThrown } from '../../../core/errors/errors.js'
import { tooDeep } from '../../../core/errors/limits.js'
import { memoize } from '../../../core/memo.js'
import { append } from '../../../core/values/value-map.js'
import type { Reader } from '../../shapes/shape.js'
import { checksOf } from './checks.js'
import { fallbackOf } from './parsing.js'
import { schemasIn, type ZodSchema } from './schema.js'

/** Zod has no mark for recursion: a getter or `z.lazy` simply leads back. This finds the schemas that they lead back to. */
export class ZodCycles {
  private readonly visited = new Set<ZodSchema>()
  private readonly starts = new Set<ZodSchema>()
  /** The schemas whose outputs need not parse again, as they have a pipe or the like at or below them. */
  private readonly converting = new Set<ZodSchema>()

  /** Whether a cycle starts at this schema, going by the way in which it was first reached. */
  startsAt(schema: ZodSchema): boolean {
    this.visit(schema)
    return this.starts.has(schema)
  }

  converts(schema: ZodSchema): boolean {
    this.visit(schema)
    return this.converting.has(schema)
  }

  private visit(root: ZodSchema): void {
    if (this.visited.has(root)) return
    const parents = new Map<ZodSchema, ZodSchema[]>()
    const converting: ZodSchema[] = []
    const path = new Set<ZodSchema>()
    const stack: { schema: ZodSchema; rest: ZodSchema[] }[] = []
    const enter = (schema: ZodSchema): void => {
      // A function that returns a lazy schema makes a new one at every level, and only its text repeats.
      const text = sourceOfGetter(schema)
      const twins = text ? stack.filter((entry) => sourceOfGetter(entry.schema) === text) : []
      if (stack.length > MAX_DEPTH_FOLLOWED) throw tooDeep()
      if (twins.length >= REPEATS_OF_A_GETTER) {
        for (const twin of [schema, ...twins.map((entry) => entry.schema)]) this.starts.add(twin)
        return
      }
      if (givesWhatItRejects(schema)) converting.push(schema)
      this.visited.add(schema)
      path.add(schema)
      stack.push({ schema, rest: schemasIn(schema).reverse() })
    }
    enter(root)
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const next = top.rest.pop()
      if (!next) {
        path.delete(top.schema)
        stack.pop()
        continue
      }
      append(parents, next, top.schema)
      if (path.has(next)) this.starts.add(next)
      else if (this.converting.has(next)) converting.push(top.schema)
      else if (!this.visited.has(next)) enter(next)
    }
    for (const schema of converting)
      if (this.converting.size < this.converting.add(schema).size) converting.push(...(parents.get(schema) ?? []))
  }
}

function givesWhatItRejects(schema: ZodSchema): boolean {
  const { type, innerType } = schema._zod.def
  const checks = checksOf(schema).map(({ _zod }) => _zod.def.check)
  const isCheckedThenRewritten = checks
    .slice(0, checks.lastIndexOf('overwrite') + 1)
    .some((check) => check === 'string_format' || check === 'custom' || type !== 'string')
  const hasOddDefault =
    type === 'default' && innerType !== undefined && (unlessThrown(() => fallbackOf(schema).length) ?? 0) > 0
  return ['pipe', 'transform', 'success'].includes(type) || isCheckedThenRewritten || hasOddDefault
}

const MAX_DEPTH_FOLLOWED = 10_000
const REPEATS_OF_A_GETTER = 3

const sourceOfGetter = memoize(({ _zod: { def } }: ZodSchema): string => (def.getter ? String(def.getter) : ''))

export const cyclesFor = memoize((_: Reader) => new ZodCycles())
