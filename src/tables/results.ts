// What a table keeps of an output. Two results are one if they look alike, so a result must show all that it can:
//
//   new Fee(5), with a private field and a getter     Fee { cents: 5 }
//   the same with no getter, or a Task                is refused, as the table would pass whatever it held

import { ExhaustError } from '../core/errors/errors.js'
import { casesOf, isLabel, Label } from '../core/values/markers.js'
import { classNameOf, hasIdentity, isIterable, isObject, keysOf, read, sortOf } from '../core/values/plain-data.js'
import { gettersOf, privateStateOf } from '../core/values/private-state.js'
import { brief, oneLine, show } from '../core/values/show.js'
import { contentsIn, substitute } from '../core/values/substitute.js'
import { dataOf } from '../report/rules/columns.js'

/** A result that holds a class instance, and the same with a label in the place of each. */
class WithInstances {
  constructor(
    readonly value: unknown,
    readonly shown: unknown,
  ) {}
}

export const shownOf = (result: unknown): unknown => (result instanceof WithInstances ? result.shown : result)

export const valueOfResult = (result: unknown): unknown =>
  result instanceof WithInstances ? result.value : dataOf(result)

/** Instances inside each other are looked into down to this level. */
const DEEPEST = 8

/** The results of one output. */
export class Results {
  private readonly functionsByName = new Map<unknown, unknown>()

  constructor(
    private readonly where: string,
    private readonly adviceOnTasks: string,
  ) {}

  kept(value: unknown): unknown {
    if (!hasIdentity(value) || isLabel(value)) return value
    const parts = new Set<unknown>([value])
    for (const part of parts) {
      if (typeof part === 'function') this.requireTelling(part)
      for (const inner of contentsIn(part)) if (hasIdentity(inner)) parts.add(inner)
    }
    const shown = this.withLabels(value, [])
    return shown === value ? value : new WithInstances(value, shown)
  }

  /** A function shows only its name. */
  private requireTelling(candidate: CallableFunction): void {
    if (casesOf(candidate)) return
    const { name } = candidate
    if (!this.functionsByName.has(name)) this.functionsByName.set(name, candidate)
    if (!name || this.functionsByName.get(name) !== candidate) throw this.refusal(candidate, this.adviceOnTasks)
  }

  private withLabels(value: unknown, outer: readonly object[]): unknown {
    return substitute(value, (part) =>
      sortOf(part) === 'instance' && !isLabel(part) ? new Label(this.textOf(part, outer)) : undefined,
    )
  }

  private textOf(instance: object, outer: readonly object[]): string {
    if (outer.includes(instance)) return '[Circular]'
    const [usual, name] = [show(instance), oneLine(classNameOf(instance))]
    const inner = (parts: unknown): string => show(this.withLabels(parts, [...outer, instance]))
    const fields = Object.fromEntries(keysOf(instance).map((key) => [key, read(instance, key)]))
    if (outer.length === DEEPEST) return usual
    if (instance instanceof ArrayBuffer) return `${name} [${new Uint8Array(instance).join(', ')}]`
    if (typeof read(instance, 'stack') === 'string') {
      const { name: _, message: __, ...more } = fields
      return keysOf(more).length > 0 ? `${usual} ${inner(more)}` : usual
    }
    const hidden = keysOf(fields).length > 0 ? privateStateOf(instance) : this.allShownBy(instance, usual)
    return hidden ? `${name} ${inner({ ...fields, ...Object.fromEntries(hidden) })}`.trimStart() : usual
  }

  /** For an instance with no public field. `undefined` if it says what it holds, as a URL does. */
  private allShownBy(instance: object, usual: string): [string, unknown][] | undefined {
    if (!usual.endsWith('{}')) return undefined
    const prototype = Object.getPrototypeOf(instance)
    const shown = new Map([
      ...gettersOf(prototype).map((name): [string, unknown] => [name, read(instance, name)]),
      ...privateStateOf(instance),
    ])
    if (isIterable(instance) && !('next' in instance)) shown.set('items', [...instance])
    // A class with no methods has nothing that could read a private field.
    if (shown.size === 0 && hasMethods(prototype))
      throw this.refusal(instance, 'Return plain data, or give its class a getter or a toString.')
    return [...shown]
  }

  private refusal(part: unknown, advice: string): ExhaustError {
    const problem = `${this.where} gave ${brief(part)}, which does not show what it holds, so a table would pass on any change.`
    return new ExhaustError('INVALID', `${problem} ${advice}`)
  }
}

const hasMethods = (prototype: unknown): boolean =>
  isObject(prototype) &&
  Object.getPrototypeOf(prototype) !== null &&
  (Object.getOwnPropertyNames(prototype).length > 1 || hasMethods(Object.getPrototypeOf(prototype)))
