// Few of the values that a pipe starts with may get through it. Those that do are found by working back from its far end:
//
//   z.string().transform(JSON.parse).pipe(z.object({ on: z.boolean() }))
//
//   the far end takes     { on: true }
//   written as an input   '{"on":true}'     which the whole pipe is asked about

import { unlessThrown } from '../../core/errors/errors.js'
import { sortOf } from '../../core/values/plain-data.js'
import { nodeOf, spare } from './nodes.js'
import { type Aspect, type FarEnd, isInput, type Node, type Shape } from './shape.js'

/** JSON inside JSON doubles its backslashes at each level, so a recursive schema has to be stopped. */
const MAX_JSON = 20_000

const SEPARATORS = [',', ' ', ';', '\n', ':', '/', '|']

export function asJson(value: unknown): [string] | [] {
  const text = unlessThrown(() => JSON.stringify(value))
  return text === undefined || text.length > MAX_JSON ? [] : [text]
}

export const inBase64 = (text: string): string => btoa(String.fromCharCode(...new TextEncoder().encode(text)))

export const forUrls = (base64: string): string => base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')

/** The usual ways in which a value stands in an input. Some boundary values come from here, so a new way goes last. */
export function* writingsOf(value: unknown): Iterable<unknown> {
  yield value
  const sort = sortOf(value)
  if (sort === 'number' || sort === 'bigint' || sort === 'boolean') yield String(value)
  if (sort === 'Date') yield Object(value).toJSON()
  yield* asJson(value)
  if (Array.isArray(value)) for (const separator of SEPARATORS) yield unlessThrown(() => value.join(separator))
  if (sort === 'object') yield unlessThrown(() => String(new URLSearchParams(Object(value))))
  for (const base64 of asJson(value).map(inBase64)) yield* [base64, forUrls(base64)]
}

interface Pipe {
  /** The schema at its far end. */
  readonly last: Node
  /** An input of the pipe that arrives there as `value`. */
  inputFor(value: unknown): [unknown] | []
  decode(input: unknown): [unknown] | []
}

export function farEndOf({ last, inputFor, decode }: Pipe, { name, accepts }: Shape, aspect: Aspect): FarEnd {
  const outputFor = (value: unknown): [unknown] | [] => {
    const inputs = inputFor(value)
    return inputs.length > 0 ? decode(inputs[0]) : []
  }
  const convert = isInput(aspect) ? inputFor : outputFor
  return {
    node: nodeOf(() => ({
      kind: 'conversion',
      base: last,
      isOfInputs: true,
      convert,
      name,
      accepts,
      isSpare: true,
      isRepeat: true,
    })),
    outputOf: (value) => (isInput(aspect) ? decode(value)[0] : value),
  }
}

/** A pipe as a union of the values from its two ends. */
export const fromBothEnds = (pipe: Shape, { node }: FarEnd): Node =>
  nodeOf(() => {
    const forwards = spare(nodeOf(() => ({ ...pipe, farEnd: undefined })))
    return { kind: 'union', members: [forwards, node], name: pipe.name, accepts: pipe.accepts }
  })
