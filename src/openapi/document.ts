import { ExhaustError } from '../core/errors/errors.js'
import { isObject } from '../core/values/plain-data.js'
import { oneLine, quote } from '../core/values/show.js'
import type { Direction } from '../derive/readers/json-schema/amendments.js'
import { keywordsOf } from '../derive/readers/json-schema/apart.js'
import type { Location } from '../derive/readers/json-schema/documents.js'
import { childOf, Documents } from '../derive/readers/json-schema/documents.js'
import type { Keywords } from '../derive/readers/json-schema/keywords.js'
import type { ReadSchema } from '../derive/readers/json-schema/read-schema.js'
import { readSchema } from '../derive/readers/json-schema/read-schema.js'
import type { Node } from '../derive/shapes/shape.js'

/** How many references are followed in a row. They may well lead in a circle. */
const MAX_REFERENCES = 50

/** An OpenAPI document, and those that it refers to. */
export class ApiDocument {
  readonly documents: Documents

  constructor(
    document: object,
    others: Readonly<Record<string, unknown>>,
    private readonly formats: ReadonlyMap<string, Node>,
  ) {
    this.documents = new Documents(document, others)
  }

  /** What stands at a place or, if that is a reference, at its end. */
  followed(start: Location): Location {
    let location = start
    for (let hops = 0; hops < MAX_REFERENCES; hops++) {
      const reference = fieldAt(location, '$ref')
      if (typeof reference !== 'string') return location
      const target = this.documents.resolve(reference, location.base)
      if (!target)
        throw unusable(
          location,
          `refers to ${quote(reference)}, which is not there. Nothing is fetched: correct it, or give the document with the option { documents }`,
        )
      location = target
    }
    throw unusable(start, 'is a reference that leads back to itself')
  }

  /** The entries of the object or array at a key, each with its references followed. */
  entriesAt(parent: Location, key: string): [name: string, location: Location][] {
    const container = childOf(parent, key)
    return Object.keys(isObject(container.value) ? container.value : {}).map((name) => [
      name,
      this.followed(childOf(container, name)),
    ])
  }

  /** The schema of a parameter, a header or a media type. Without one, it is `fallback`. */
  schemaOf(owner: Location, direction: Direction, fallback: object = {}): ReadSchema {
    const location = childOf(owner, 'schema')
    return readSchema(
      this.documents,
      location.value === undefined ? { ...location, value: fallback } : location,
      this.formats,
      direction,
    )
  }

  /** The values that a parameter or a media type offers, and then those of its schema. */
  examplesOf(owner: Location, { bundle }: ReadSchema): unknown[] {
    const named = this.entriesAt(owner, 'examples').map(
      ([, example]) => fieldAt(example, 'dataValue') ?? fieldAt(example, 'value'),
    )
    const ofSchema = keywordsOf(bundle.root, bundle).flatMap((schema) => bundle.examples.get(schema) ?? [])
    return [fieldAt(owner, 'example'), ...named, ...ofSchema].filter((value) => value !== undefined)
  }
}

export const fieldAt = (location: Location, key: string): unknown => childOf(location, key).value

export const unusable = ({ pointer }: Location, problem: string): ExhaustError =>
  new ExhaustError('INVALID', `The document at ${oneLine(pointer)} ${problem}.`, [pointer])

export const isValidBy = ({ judge, bundle }: ReadSchema, value: unknown): boolean => judge.accepts(bundle.root, value)

/** The keywords that hold for every value of a schema. */
export const keywordsAtRoot = ({ bundle }: ReadSchema): Keywords[] => keywordsOf(bundle.root, bundle)
