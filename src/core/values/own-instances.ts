// A caller's class instance comes back by identity, and equals only itself. The few that the library makes up, as for
// `z.instanceof(URL)`, are data like any other: each row gets a copy, so that what a property does to one reaches no other.

const OWN = Symbol.for('exhaust-ts.own')

/** The classes whose instances can be changed, and of which the library makes some. */
type Own = URL | URLSearchParams | Error | ArrayBuffer

export const asOwn = <T extends Own>(instance: T): T => Object.defineProperty(instance, OWN, { value: true })

export const isOwn = (value: object): value is Own => Object.hasOwn(value, OWN)

/** A copy of what it holds inside. Its properties are left to the caller. */
export function shellOf(instance: Own): Own {
  if (instance instanceof ArrayBuffer) return asOwn(instance.slice(0))
  return asOwn(Reflect.construct(instance.constructor, [String(instance)]))
}

/** What decides its equality. */
export const contentsOfOwn = (instance: Own): unknown[] => [
  instance.constructor.name,
  instance instanceof ArrayBuffer ? new Uint8Array(instance) : String(instance),
  { ...instance },
]
