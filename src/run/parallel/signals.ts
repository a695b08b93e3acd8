import { writeSync } from 'node:fs'

const STDERR = 2

/** Prints a last line if the process is told to end, which it then does as it would have. Gives the function that stops it. */
export function sayOnSignal(line: () => string): () => void {
  const listeners = (['SIGINT', 'SIGTERM'] as const).map((signal) => {
    const listener = (): void => {
      writeSync(STDERR, `\nexhaust-ts: ${line()}\n`)
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal)
    }
    process.prependOnceListener(signal, listener)
    return { signal, listener }
  })
  return () => {
    for (const { signal, listener } of listeners) process.off(signal, listener)
  }
}
