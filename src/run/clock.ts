// Taken at load, so that a test's fake timers do not stop a sweep.
const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout, MessageChannel: Channel } = globalThis

export const now: () => number = performance.now.bind(performance)

/** Calls `action` after `milliseconds`, and returns the way to cancel that. */
export function after(milliseconds: number, action: () => void): () => void {
  const timer = realSetTimeout(action, milliseconds)
  return () => realClearTimeout(timer)
}

/** Lets timers and events run. A message does so even where timers were faked before this module loaded. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    if (!Channel) return void after(0, resolve)
    const { port1, port2 } = new Channel()
    port1.addEventListener('message', () => resolve(port1.close()))
    port1.start()
    port2.postMessage(null)
  })
}
