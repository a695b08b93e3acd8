import { sameValue } from '../../../core/values/equality.js'
import type { Test } from '../../leaves/leaves.js'
import { isFiniteNumber } from '../../shapes/declared.js'
import { farEndOf, writingsOf } from '../../shapes/far-ends.js'
import { nodeFor, spare } from '../../shapes/nodes.js'
import type { FarEnd, Node, Shape } from '../../shapes/shape.js'
import { type Aspect, type Declared, type Form, isInput, type Reader } from '../../shapes/shape.js'
import { checksOf, declaredByAll } from './checks.js'
import { cyclesFor } from './cycles.js'
import { guessesFrom } from './guesses.js'
import { convertedBy, issuesOf, issuesThrownBy, outcomesOf, parsedBy } from './parsing.js'
import type { ZodSchema } from './schema.js'

export function pipeFormOf(schema: ZodSchema, aspect: Aspect, read: Reader): Form {
  const { in: first, out, transform, reverseTransform } = schema._zod.def
  if (!first || !out) return { kind: 'listed', values: [] }
  const isPreprocess = first._zod.def.type === 'transform'
  const inputs = aspect === 'typed' ? first : withGuesses(first, schema)
  if (isInput(aspect)) {
    const test: Test = (input) => parsedBy(schema, input).length > 0
    return {
      kind: 'refinement',
      base: isPreprocess ? out : inputs,
      test,
      declared: hintsFrom(out, schema),
      // A guess may be wrong for a few of its values, so each is tested.
      isPrecaution: inputs === first,
      isImplied: inputs !== first,
    }
  }
  if (isPreprocess) return { kind: 'alias', base: out }
  // A codec keeps its function on the pipe itself.
  const convert = (value: unknown): [unknown] | [] => (transform ? convertedBy(schema, value) : parsedBy(out, value))
  const isGiven: Test = (output) =>
    parsedBy(schema, output, 'backward')
      .flatMap((input) => parsedBy(schema, input))
      .some((back) => sameValue(back, output))
  // A transform cannot be run backwards.
  const instead =
    reverseTransform && !cyclesFor(read).converts(first)
      ? nodeFor('z.codec()', { kind: 'refinement', base: out, test: isGiven, isPrecaution: true })
      : undefined
  return { kind: 'conversion', base: inputs, convert, instead, declared: hintsFrom(out, schema) }
}

const takesAnything = ({ _zod: { def } }: ZodSchema): boolean => def.type === 'unknown' || def.type === 'any'

/** For a pipe whose far end says what it takes, if only in what it throws. */
export function farEndOfZod(schema: ZodSchema, shape: Shape, aspect: Aspect): FarEnd | undefined {
  const { in: first, out, reverseTransform } = schema._zod.def
  if (!first || !out || takesAnything(out)) return undefined
  // The outputs of these come from the far end as it is.
  if (!isInput(aspect) && (reverseTransform || first._zod.def.type === 'transform')) return undefined
  const decode = (input: unknown): [unknown] | [] => parsedBy(schema, input)
  if (out._zod.def.type === 'transform') {
    const [last] = takesAnything(first) ? guessesFrom((value) => issuesThrownBy(schema, value)) : []
    const asItIs = (value: unknown): [unknown] | [] => (decode(value).length > 0 ? [value] : [])
    return last === undefined ? undefined : farEndOf({ last, inputFor: asItIs, decode }, shape, aspect)
  }
  const inputFor = (value: unknown): [unknown] | [] => {
    const wanted = parsedBy(out, value)
    if (wanted.length === 0) return []
    const encoded = reverseTransform ? parsedBy(schema, wanted[0], 'backward') : []
    for (const input of encoded.length > 0 ? encoded : writingsOf(value))
      if (sameValue(decode(input), wanted)) return [input]
    // What comes first may have changed it, as `trim` does.
    return decode(value).length > 0 ? [value] : []
  }
  // An object that comes first has keys of its own, which an input needs as well.
  const isMerged = [first, out].every(({ _zod }) => _zod.def.type === 'object')
  const last = isMerged ? nodeFor(shape.name, { kind: 'intersection', members: [first, out] }) : out
  return farEndOf({ last, inputFor, decode }, shape, aspect)
}

/** The first schema of a pipe. One that takes anything may be a cover for another. */
function withGuesses(first: ZodSchema, pipe: ZodSchema): Node {
  const isCover = takesAnything(first) && pipe._zod.def.out?._zod.def.type === 'transform'
  const guesses = isCover ? guessesFrom((value) => issuesOf(pipe, value)) : []
  return guesses.length > 0 ? nodeFor('z.pipe()', { kind: 'union', members: [spare(first), ...guesses] }) : first
}

/** What the far end of a pipe declares may well be true of what goes in. */
function hintsFrom(out: ZodSchema, pipe: ZodSchema): Declared {
  const { min, max, above, below, minLength, maxLength, patterns = [], formats } = declaredByAll(checksOf(out))
  const numbers = [min, max, above, below, minLength, maxLength].filter(isFiniteNumber).map(Number)
  // `z.stringbool` names its words only when it complains.
  const words =
    out._zod.def.type === 'boolean' ? issuesOf(pipe, '?').flatMap(({ values = [] }) => values.map(String)) : []
  return {
    formats,
    examples: [...(out._zod.values ?? [])],
    hints: { numbers, patterns, words },
    outcomeOf: outcomesOf(pipe),
  }
}
