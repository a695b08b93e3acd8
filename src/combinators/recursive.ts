import { requireFunction, requireOptions, requireSize } from '../core/errors/arguments.js'
import { limits, tooDeep } from '../core/errors/limits.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { EMPTY } from '../core/spaces/list.js'
import { withCaveats } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * A type that refers to itself. `maxDepth` is how often it may occur on one path, the root included.
 * @example
 * type Tree = null | [Tree, Tree]
 * recursive<Tree>((tree) => nullable(tuple(tree, tree)), { maxDepth: 4 }).count() // 26n
 */
export function recursive<T>(
  define: (self: Exhaust<T>) => SourceOf<T>,
  options: { readonly maxDepth: number },
): Exhaust<T> {
  requireFunction('recursive(define)', define)
  requireOptions('recursive', options, ['maxDepth'])
  const maxDepth = requireSize('The maxDepth of recursive', options.maxDepth, 1)
  if (maxDepth > limits.nesting) throw tooDeep()

  let space: Space = EMPTY
  for (let depth = 0; depth < maxDepth; depth++)
    space = spaceOf("The result of recursive's function", define(instanceOf(space)))
  return instanceOf(withCaveats(space, [{ kind: 'maxDepth', limit: maxDepth }]))
}
