import { mayHave } from '../../core/overlap/may-overlap.js'
import { subtract } from '../../core/overlap/subtract.js'
import { emptiedBy } from '../../core/spaces/emptied.js'
import { Filter } from '../../core/spaces/filter.js'
import { EMPTY, isList, List } from '../../core/spaces/list.js'
import { SelfReference } from '../../core/spaces/open-ended.js'
import { type Field, recordOf } from '../../core/spaces/product.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import type { Space } from '../../core/spaces/space.js'
import { isSum, sum } from '../../core/spaces/sum.js'
import { keyStep } from '../../core/values/path.js'
import { append } from '../../core/values/value-map.js'
import type { Work } from '../results/derived.js'
import { builtFrom, type Context, type Derived, exact, NOTHING, orGap, unite } from '../results/derived.js'
import { OPTIONAL_KEY, UNREAD_KEY } from '../results/missing.js'
import { OpenLeaf, Pending } from '../results/on-demand.js'
import { type Node, ofKind, type Shape } from '../shapes/shape.js'
import { type Dictionary, isAllowed, keysIn, withKeysOnDemand, withOpenKeys } from './dictionaries.js'
import { type Claim, withMentionsUnited } from './mentions.js'

/** The objects that satisfy every struct and dictionary among `shapes`. */
export function* mergeObjects(shapes: readonly Shape[], name: string, context: Context): Work {
  const dictionaries = ofKind(shapes, 'dictionary')
  const open: Dictionary[] = []
  const claims = new Map<string, Claim[]>()
  for (const shape of shapes) {
    if (shape.kind === 'struct') {
      for (const property of shape.properties) append(claims, property.key, property)
    } else if (shape.kind === 'dictionary') {
      const domain = yield context.plain(shape.key)
      const claim = { node: shape.value, optional: !shape.needsEveryKey() }
      if (domain.faults.length > 0) open.push(shape)
      else for (const key of keysIn(domain.space)) append(claims, key, claim)
    }
  }

  const nodesFor = (key: string): Node[] =>
    ofKind(shapes, 'struct').flatMap(({ nodesFor, properties }) =>
      nodesFor && !properties.some((own) => own.key === key) ? nodesFor(key) : [],
    )
  const fields: Field[] = []
  const parts: Derived[] = []
  for (const [key, own] of claims) {
    const implied = dictionaries.filter((dictionary) => context.read(dictionary.key).accepts(key))
    const asked = [...implied.map(({ value }) => value), ...nodesFor(key)]
    const optional = own.every((claim) => claim.optional)
    const found = yield valuesOf(
      key,
      [...withMentionsUnited(own, context.settings), ...asked.map((node) => ({ node, optional: true }))],
      context,
    )
    const part =
      optional && !own.some(({ isInEveryOutput }) => isInEveryOutput)
        ? orGap(found, { steps: keyStep(key), what: OPTIONAL_KEY }, context.settings)
        : found
    const space = isAllowed(key, dictionaries) ? part.space : EMPTY
    if (space.size === 0n && !optional && !part.truncated) return exact(emptiedBy([space]))
    fields.push({ key, space, optional })
    parts.push(part)
  }
  const unread = ofKind(shapes, 'struct').flatMap(({ unreadKeys = [] }) => unreadKeys)
  const gaps = unread.filter((key) => !claims.has(key)).map((key) => ({ steps: keyStep(key), what: UNREAD_KEY }))
  parts.push({ ...NOTHING, gaps })
  const further = ofKind(shapes, 'struct').flatMap(
    (struct) => struct.furtherKeys?.(fields.length + open.length > 0) ?? [],
  )
  if (context.settings.mode?.kind === 'on demand') {
    const all = [
      ...open,
      ...ofKind(
        further.map((node) => context.read(node)),
        'dictionary',
      ),
    ]
    if (all.length > 0) {
      const opened = yield withKeysOnDemand(fields, all, dictionaries, nodesFor, context)
      return builtFrom(opened.space, [...parts, opened])
    }
  }
  const closed = recordOf(fields)
  if (closed.size === 0n) return builtFrom(closed, parts)
  if (open.length === 0)
    return builtFrom(further.length > 0 ? withCaveats(closed, [{ kind: 'declared keys' }]) : closed, parts)

  const opened = yield withOpenKeys(fields, open, dictionaries, (key) => nodesFor(key).length > 0, name, context)
  // A member with keys of its own bounds a record that nothing else does.
  if (open.length < shapes.length && opened.faults.some(({ code }) => code === 'UNBOUNDED')) {
    return { ...builtFrom(withCaveats(closed, [{ kind: 'declared keys' }]), parts), narrowed: true }
  }
  return builtFrom(opened.space, [...parts, opened])
}

export function withoutUndefined(space: Space): Space {
  if (isList(space)) return space.with(space.values.filter((value) => value !== undefined))
  if (space instanceof Pending) return space.changed(withoutUndefined)
  if (space instanceof OpenLeaf)
    return space.domain.candidatesFrom(undefined).length > 0 ? new Filter(space, (value) => value !== undefined) : space
  if (space instanceof SelfReference) return subtract(space, [new List([undefined])])
  // Only a listed `undefined` is looked for, as finding one elsewhere could take a scan.
  return isSum(space) && (space.isOnDemand || space.members.some((member) => mayHave(member, undefined)))
    ? withCaveats(sum(space.members.map(withoutUndefined), space.declared.map(withoutUndefined)), space.caveats)
    : space
}

function* valuesOf(key: string, claims: readonly Claim[], context: Context): Work {
  const nodes = claims.map(({ node }) => node)
  const whole = yield context.part(keyStep(key), nodes)
  const isJustOptional =
    claims.some(({ undefinedIsAbsent }) => undefinedIsAbsent) && !context.settings.explicitUndefined
  const derived = isJustOptional ? { ...whole, space: withoutUndefined(whole.space) } : whole
  if (!claims.some(({ orUndefined }) => orUndefined)) return derived

  const takesUndefined = (node: Node): boolean => context.read(node).accepts(undefined)
  const wanted =
    context.settings.explicitUndefined ||
    (nodes.length > 1 && nodes.some(takesUndefined) && !nodes.every(takesUndefined))
  const allowed = wanted && claims.every(({ node, orUndefined }) => orUndefined || takesUndefined(node))
  return allowed ? unite([exact(new List([undefined])), derived]) : derived
}
