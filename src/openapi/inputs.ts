import { requireItems, requireOptions } from '../core/errors/arguments.js'
import { once } from '../core/memo.js'
import { unchanged, wrapped } from '../core/spaces/mapped.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import { absent } from '../core/values/markers.js'
import { isWithin, keyStep } from '../core/values/path.js'
import { isPlainObject } from '../core/values/plain-data.js'
import { oneLine } from '../core/values/show.js'
import { withoutRepeats } from '../core/values/value-map.js'
import { instanceOf } from '../derive/exhaust.js'
import { spaceOfMistakes } from '../derive/invalid/invalid-inputs.js'
import type { Mistake } from '../derive/invalid/mistakes.js'
import { EXHAUST_OPTIONS } from '../derive/options/options.js'
import { typesOf } from '../derive/readers/json-schema/keywords.js'
import type { Gap } from '../derive/results/derived.js'
import type { Selected } from '../derive/results/missing.js'
import { withMissing } from '../derive/results/missing.js'
import { listedNode, nodeFor, nodeOf } from '../derive/shapes/nodes.js'
import type { Node, Property } from '../derive/shapes/shape.js'
import type { ExploreOptions } from '../explore/explore.js'
import { explored, warnIfShort } from '../explore/explore.js'
import { curlOf } from './curl.js'
import { isValidBy, keywordsAtRoot } from './document.js'
import type { Endpoint } from './endpoint.js'
import type { OperationInput } from './input.js'
import { PARAMETER_PLACES } from './input.js'
import type { Parameter } from './parameters.js'
import { spreads } from './parameters.js'
import { writtenRequest } from './requests.js'
import type { Slot } from './slot.js'
import { mistakesOfSlot, nodeOfSlot } from './slot.js'

const ROWS_AN_OPERATION = 100
/** How many of the examples of one parameter or body are used. */
const MAX_EXAMPLES = 10

const brokenHeaders = new WeakMap<object, string>()

/** For an input that `invalid()` gave: the header that is wrong or missing in it, if one is. */
export const brokenHeaderOf = (input: OperationInput): string | undefined => brokenHeaders.get(input)

/** The inputs of one operation, valid and invalid. */
export class Inputs {
  private readonly source: Node
  /** A smallest valid input, in which one thing at a time is changed. */
  private readonly plainest = once(
    (): OperationInput => Object(valueAt(explored('valid', this.source, { rows: 1 }).space, 0)),
  )

  constructor(private readonly endpoint: Endpoint) {
    this.source = sourceOf(endpoint)
  }

  private get name(): string {
    return `${this.endpoint.method} ${oneLine(this.endpoint.path)}`
  }

  valid(options: ExploreOptions<OperationInput>): Selected<OperationInput> {
    requireOptions('valid', options, [...EXHAUST_OPTIONS, 'rows', 'seed', 'constants', 'include'])
    const { rows = ROWS_AN_OPERATION, paths, overrides, maxLength, maxDepth } = options
    const own = requireItems('The include option of valid', options.include ?? [])
    // The examples know nothing of the values and caps that the caller has set.
    const examples = [paths, overrides, maxLength, maxDepth].some((option) => option !== undefined)
      ? []
      : this.examples()
    const include = [...own, ...examples.slice(0, Math.max(Math.ceil(rows / 2) - own.length, 0))]
    const found = explored('valid', this.source, { ...options, rows, include })
    const unwritten = this.endpoint.unwritten.map(
      (range): Gap => ({ steps: '.body', what: `a body in ${oneLine(range)}` }),
    )
    const { name } = this
    const gaps = [...found.gaps, ...unwritten]
    warnIfShort(name, { ...found, gaps })
    return withMissing(name, this.withCurl(found.space, unchanged), gaps, instanceOf<OperationInput>)
  }

  invalid(): Space {
    const { parameters, bodies, needsBody } = this.endpoint
    const base = this.plainest()
    const inSlot = (slot: Slot, steps: string, embed: (value: unknown) => OperationInput): Mistake[] =>
      mistakesOfSlot(slot).map((mistake) => ({ ...mistake, steps: steps + mistake.steps, input: embed(mistake.input) }))
    const missing = (steps: string, input: OperationInput): Mistake => ({
      input,
      steps,
      reason: 'missing',
      found: absent,
      embed: () => input,
      isLate: false,
    })

    const ofParameters = parameters.flatMap((parameter) => {
      const steps = `.${parameter.place}${keyStep(parameter.name)}`
      const embed = (value: unknown): OperationInput => withParameter(base, parameter, value)
      const wrong = inSlot(parameter, steps, embed).filter((mistake) =>
        arrivesAsItsOwn(parameter, Object(mistake.input)[parameter.place][parameter.name], mistake),
      )
      // Without a path parameter, the request is for another path.
      return [...(parameter.isRequired && parameter.place !== 'path' ? [missing(steps, embed(absent))] : []), ...wrong]
    })
    const { body: _body, contentType: _contentType, ...bodiless } = base
    const ofBodies = bodies.flatMap((body) =>
      inSlot(body, '.body', (value) => ({ ...bodiless, body: value, contentType: body.mediaType })).filter(
        ({ input }) => needsBody || body.write(Object(input).body).content !== '',
      ),
    )
    const mistakes = [...ofParameters, ...(needsBody ? [missing('.body', bodiless)] : []), ...ofBodies]
    const headers = parameters.filter(({ place }) => place === 'header').map(({ name }) => name)
    const noted = spaceOfMistakes(mistakes, ({ input, path }) => {
      const broken = headers.find((name) => isWithin(path, `header${keyStep(name)}`))
      if (broken !== undefined) brokenHeaders.set(Object(input), broken)
    })
    const whyEmpty = `${this.name} has no rule that a request could break. Test it only if operation.invalid().count() > 0n.`
    return Object.assign(
      this.withCurl(noted, (invalid) => Object(invalid).input),
      { whyEmpty },
    )
  }

  /** The first input has the first valid example of each parameter and of a body, the second their second, and so on. */
  private examples(): OperationInput[] {
    const { parameters, bodies } = this.endpoint
    const validOf = (slot: Slot): unknown[] =>
      withoutRepeats(slot.examples)
        .filter((value) => slot.canSend(value) && isValidBy(slot.schema, value))
        .slice(0, MAX_EXAMPLES)
    const ofBodies = bodies.flatMap((body) =>
      validOf(body).map((value) => ({ body: value, contentType: body.mediaType })),
    )
    const ofParameters = parameters.map(validOf)
    return Array.from({ length: Math.max(ofBodies.length, ...ofParameters.map(({ length }) => length)) }, (_, turn) =>
      parameters.reduce<OperationInput>(
        (input, parameter, i) =>
          ofParameters[i].length > 0
            ? withParameter(input, parameter, ofParameters[i][turn % ofParameters[i].length])
            : input,
        { ...this.plainest(), ...ofBodies[turn % ofBodies.length] },
      ),
    )
  }

  private withCurl(space: Space, inputOf: (value: unknown) => unknown): Space {
    // A wrapper, as a space with few values may be shared.
    const annotated = wrapped(space)
    annotated.notesOn = (value) => [curlOf(writtenRequest(this.endpoint, Object(inputOf(value))))]
    return annotated
  }
}

function withParameter(input: OperationInput, { place, name }: Parameter, value: unknown): OperationInput {
  const others = Object.entries(input[place] ?? {}).filter(([other]) => other !== name)
  return { ...input, [place]: Object.fromEntries(value === absent ? others : [...others, [name, value]]) }
}

/** Where the keys of an object are names of their own, a stray key or a lone value would arrive as some other parameter. */
function arrivesAsItsOwn(parameter: Parameter, value: unknown, { steps, reason }: Mistake): boolean {
  const isAtRoot = steps === `.${parameter.place}${keyStep(parameter.name)}`
  if (!parameter.isText || parameter.place === 'path' || parameter.place === 'header') return true
  const takesObjects = keywordsAtRoot(parameter.schema).some((each) => typesOf(each)?.includes('object'))
  if (isAtRoot && takesObjects && !isPlainObject(value)) return parameter.isRequired || !parameter.explode
  return !(spreads(parameter, value) && (reason === 'unknown key' || reason === 'breaks propertyNames'))
}

const structOf = (name: string, properties: readonly Property[]): Node => nodeFor(name, { kind: 'struct', properties })

function sourceOf({ parameters, bodies, needsBody }: Endpoint): Node {
  const groups = PARAMETER_PLACES.flatMap((place): Property[] => {
    const own = parameters.filter((parameter) => parameter.place === place)
    const fields = own.map((parameter) => ({
      key: parameter.name,
      node: nodeOfSlot(parameter),
      optional: !parameter.isRequired,
    }))
    return own.length === 0 ? [] : [{ key: place, node: structOf(place, fields), optional: false }]
  })
  const withBodies = bodies.map((body) =>
    structOf(`a body in ${body.mediaType}`, [
      ...groups,
      { key: 'body', node: nodeOfSlot(body), optional: false },
      { key: 'contentType', node: listedNode('contentType', [body.mediaType]), optional: false },
    ]),
  )
  const without = nodeOf((_, read) => {
    const shape = read(structOf('no body', groups))
    return { ...shape, accepts: (input) => !('body' in Object(input)) && shape.accepts(input) }
  })
  return nodeFor('the input', { kind: 'union', members: [...(needsBody ? [] : [without]), ...withBodies] })
}
