/** The lines of an error's stack that name a place. */
export const framesOf = (error: object): string[] => String(Reflect.get(error, 'stack')).match(/^\s+at .*$/gm) ?? []

/** The frame that called `callee`. A case that fails without a throw has no other line of the user's to point to. */
export function callerOf(callee: CallableFunction): string[] {
  const site = {}
  Error.captureStackTrace?.(site, callee)
  return framesOf(site).slice(0, 1)
}
