import { requireEntries } from '../../../core/errors/arguments.js'
import { ExhaustError } from '../../../core/errors/errors.js'
import type { Source } from '../../../core/exhaust.js'
import { quote } from '../../../core/values/show.js'
import { spaceOf } from '../../exhaust.js'
import { nodeFor } from '../../shapes/nodes.js'
import type { Node } from '../../shapes/shape.js'
import { isSchema } from '../source.js'
import type { Direction } from './amendments.js'
import { heedDirection, heedDiscriminators } from './amendments.js'
import { Bundle } from './bundle.js'
import type { Documents, Location } from './documents.js'
import { Judge } from './judge.js'
import { JsonReader } from './reader.js'

export interface ReadSchema {
  readonly bundle: Bundle
  readonly judge: Judge
  readonly structure: Node
}

/** The schema at a place in some documents. With a `direction`, it is read as OpenAPI reads a request or a response. */
export function readSchema(
  documents: Documents,
  start: Location,
  formats: ReadonlyMap<string, Node>,
  direction?: Direction,
): ReadSchema {
  const bundle = new Bundle(documents, start)
  heedDiscriminators(bundle)
  const judge = new Judge(bundle)
  if (direction) heedDirection(bundle, direction)
  return { bundle, judge, structure: new JsonReader(bundle, judge, formats).nodeOf(bundle.root) }
}

/** The option `formats`, checked. */
export function formatsFrom(formats: Readonly<Record<string, Source>> = {}): ReadonlyMap<string, Node> {
  const nodeOfSource = (name: string, source: Source): Node => {
    if (isSchema(source)) return source
    const space = spaceOf(`The format ${quote(name)}`, source)
    if (space.size === 0n)
      throw new ExhaustError('EMPTY', `The format ${quote(name)} was given no values. Give at least one.`)
    return nodeFor(`the format ${name}`, { kind: 'given', space, overridden: true })
  }
  return new Map(
    requireEntries('The option formats', formats).map(([name, source]) => [name, nodeOfSource(name, source)]),
  )
}
