import { badArgument } from '../core/errors/arguments.js'
import { memoize } from '../core/memo.js'
import { hasIdentity } from '../core/values/plain-data.js'

// An object or a function whose calls go through a schedule.

/** Makes the call, which `label` names, when the schedule lets it. */
export type Caller = (label: string, args: readonly unknown[], call: () => unknown) => Promise<unknown>

type Method = (...args: unknown[]) => unknown

const isMethod = (value: unknown): value is Method => typeof value === 'function'

export function wrapped(
  target: unknown,
  name: string | undefined,
  methods: readonly PropertyKey[] | undefined,
  caller: Caller,
): unknown {
  if (!hasIdentity(target)) throw badArgument('The target of schedule.wrap', 'a function or an object', target)
  if (name !== undefined && typeof name !== 'string') throw badArgument('The name of schedule.wrap', 'a string', name)
  if (methods !== undefined && !(Array.isArray(methods) && methods.every((key) => isMethod(Reflect.get(target, key)))))
    throw badArgument('The methods of schedule.wrap', 'an array of the names of its methods', methods)

  const isCalled = isMethod(target) && methods === undefined
  const isWrapped = (key: PropertyKey): boolean =>
    methods ? methods.includes(key) : !isCalled && typeof key === 'string' && !(key in Object.prototype)
  const methodAt = memoize((_: Method) => new Map<PropertyKey, Method>())
  const get = (key: PropertyKey): unknown => {
    // The target itself is `this`, as only it has its private fields.
    const value = Reflect.get(target, key)
    if (!isMethod(value) || key === 'constructor' || (isMethod(target) && key in Function.prototype)) return value
    const label = name ? `${name}.${String(key)}` : String(key)
    const known = methodAt(value)
    if (!known.has(key))
      known.set(
        key,
        isWrapped(key) ? (...args) => caller(label, args, () => value.apply(target, args)) : value.bind(target),
      )
    return known.get(key)
  }

  // A proxy of the target itself could not stand in for the methods of a frozen object.
  const shell: object = isMethod(target) ? () => {} : Object.create(Object.getPrototypeOf(target))
  return new Proxy(shell, {
    get: (_, key) => get(key),
    set: (_, key, value) => Reflect.set(target, key, value),
    has: (_, key) => Reflect.has(target, key),
    deleteProperty: (_, key) => Reflect.deleteProperty(target, key),
    ownKeys: () => Reflect.ownKeys(target),
    getOwnPropertyDescriptor(_, key) {
      const own = Reflect.getOwnPropertyDescriptor(target, key)
      return own && { value: get(key), enumerable: own.enumerable, writable: true, configurable: true }
    },
    apply(_, self, args) {
      const call = (): unknown => Reflect.apply(Object(target), self, args)
      return isCalled ? caller(name ?? (target.name || 'call'), args, call) : call()
    },
  })
}
