// A rejection that nobody handles belongs to the run that left it. A test runner would blame whichever test came next.

type Listener = (reason: unknown) => void

const EVENT = 'unhandledRejection'
const listeners = new Set<Listener>()
let restore: (() => void) | undefined

function tellAll(reason: unknown): void {
  for (const listener of listeners) listener(reason)
}

function takeOver(): () => void {
  const { process } = globalThis
  if (typeof process?.rawListeners !== 'function') {
    const onEvent = (event: { readonly reason?: unknown; preventDefault(): void }): void => {
      event.preventDefault()
      tellAll(event.reason)
    }
    Object(globalThis).addEventListener?.('unhandledrejection', onEvent)
    return () => Object(globalThis).removeEventListener?.('unhandledrejection', onEvent)
  }
  const others = process.rawListeners(EVENT)
  process.removeAllListeners(EVENT).on(EVENT, tellAll)
  return () => {
    process.off(EVENT, tellAll)
    for (const other of others) process.on(EVENT, Object(other))
  }
}

/** Gives `listener` the unhandled rejections, in place of the runner, until the function that it returns is called. */
export function catchRejections(listener: Listener): () => void {
  restore ??= takeOver()
  listeners.add(listener)
  return () => {
    listeners.delete(listener)
    if (listeners.size > 0) return
    restore?.()
    restore = undefined
  }
}
