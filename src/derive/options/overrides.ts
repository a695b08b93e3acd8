import { pathOf } from '../../core/values/path.js'
import { isZod3 } from '../readers/zod/version-3.js'
import { type Derived, type Fault, faulty } from '../results/derived.js'
import type { Node, Reader, Shape } from '../shapes/shape.js'
import { nodesIn } from '../shapes/shape.js'
import type { Settings } from './options.js'
import { Replacement } from './replacements.js'

/** A schema that makes its parts anew each time has no end of them. */
const MAX_PARTS_SEARCHED = 10_000

/** The options `overrides` and `paths`, and what has become of them. */
export class Overrides {
  /** The source for each overridden codec, under the codec itself and, for a schema, under the codec it stands for. */
  private readonly sources = new Map<Node, Node>()
  private readonly byCodec = new Map<Node, Derived>()
  private readonly byPath = new Map<string, Replacement>()

  constructor(
    private readonly settings: Settings,
    private readonly read: Reader,
    private readonly derive: (source: Node, settings: Settings) => Derived,
  ) {
    for (const [node, source] of settings.overrides ?? []) {
      const shape = read(node)
      this.sources.set(
        (typeof node === 'function' || isZod3(node)) && shape.kind === 'alias' ? shape.base : node,
        source,
      )
    }
  }

  /** Whether some path leads to this place or through it. */
  reachInto(steps: string): boolean {
    for (const path of this.settings.paths?.keys() ?? []) if (path.startsWith(pathOf(steps))) return true
    return false
  }

  /** Whether the caller has given values for some part of a shape. */
  lieIn(shape: Shape, steps: string): boolean {
    if (this.reachInto(steps)) return true
    const parts = new Set(this.sources.size > 0 ? nodesIn(shape) : [])
    for (const part of parts) {
      if (this.sources.has(part) || parts.size > MAX_PARTS_SEARCHED) return true
      for (const inner of nodesIn(this.read(part, steps))) parts.add(inner)
    }
    return false
  }

  atPath(steps: string, shapes: readonly Shape[]): Derived | undefined {
    const { paths } = this.settings
    const path = pathOf(steps)
    if (!paths?.has(path)) return undefined
    const replacement =
      this.byPath.get(path) ?? new Replacement(this.derive(paths.get(path), { ...this.settings, paths: undefined }))
    this.byPath.set(path, replacement)
    // The values that a matrix lists for a key set no bounds on their replacement.
    return replacement.offerTo(
      shapes.filter(({ kind }) => kind !== 'given'),
      steps,
    )
  }

  ofCodec(node: Node, steps: string): Derived | undefined {
    if (!this.sources.has(node) || this.byCodec.has(node)) return this.byCodec.get(node)
    // The source may be built on the codec that it replaces.
    const overrides = new Map([...this.sources].filter(([other]) => other !== node))
    const replacement = new Replacement(
      this.derive(this.sources.get(node), { ...this.settings, paths: undefined, overrides }),
    )
    const derived = replacement.offerTo([this.read(node)], steps)
    const [stray] = replacement.unplaced()
    this.byCodec.set(node, stray ? faulty(stray.code, stray.name, stray.remedy) : derived)
    return this.byCodec.get(node)
  }

  /** Once the derivation is over: the paths that matched nothing, and the values that fitted nowhere. */
  faults(): Fault[] {
    return [...(this.settings.paths?.keys() ?? [])].flatMap(
      (path): Fault[] =>
        this.byPath.get(path)?.unplaced() ?? [
          {
            code: 'INVALID',
            steps: `.${path}`,
            name: 'this path',
            remedy: 'matches nothing. Paths read like user.name, tags[] and pair[0]',
          },
        ],
    )
  }
}
