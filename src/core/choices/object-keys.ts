interface CallSite {
  getFunctionName(): string | null
  getFileName(): string | null | undefined
}

/**
 * Whether the running `ownKeys` trap was called by `Object.keys` itself. That asks for a descriptor of each key, as does
 * code that wants the values in them, and only the stack tells the two apart. Where it cannot be read, the answer is no.
 */
export function isCalledByObjectKeys(trap: CallableFunction): boolean {
  const { prepareStackTrace, stackTraceLimit } = Error
  const holder: { stack?: readonly CallSite[] | string } = {}
  try {
    Error.prepareStackTrace = (_, sites) => sites
    Error.stackTraceLimit = 1
    Error.captureStackTrace(holder, trap)
    const caller = holder.stack?.[0]
    return typeof caller === 'object' && caller.getFunctionName() === 'keys' && !caller.getFileName()
  } catch {
    return false
  } finally {
    Reflect.set(Error, 'prepareStackTrace', prepareStackTrace)
    Reflect.set(Error, 'stackTraceLimit', stackTraceLimit)
  }
}
