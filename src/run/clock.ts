const { MessageChannel: Channel, Event: RealEvent, setTimeout: timeoutAtLoad } = globalThis
const node = globalThis.process

/** Milliseconds, by clocks that fake timers leave alone even if they came before this module. */
export const now: () => number =
  typeof node?.uptime === 'function' ? () => 1000 * node.uptime() : () => new RealEvent('').timeStamp

/** Lets timers and events run. A message does so even where timers are faked. */
export function breathe(): Promise<void> {
  return new Promise((resolve) => {
    if (!Channel) return void timeoutAtLoad(resolve, 0)
    const { port1, port2 } = new Channel()
    port1.addEventListener('message', () => resolve(port1.close()))
    port1.start()
    port2.postMessage(null)
  })
}

/** A batch of cases is sized to take about this long, so that the clock is seldom read. */
const MILLISECONDS_A_BATCH = 2
const MAX_BATCH = 4096

/** Sizes batches of cases by how long the last one took. */
export class Pace {
  private size = 0
  private clock = now()

  nextBatch(): number {
    const started = this.clock
    this.clock = now()
    const wasQuick = this.clock - started < MILLISECONDS_A_BATCH
    this.size = Math.max(wasQuick ? Math.min(2 * this.size, MAX_BATCH) : this.size >> 2, 1)
    return this.size
  }
}

/** A timer that is set for longer fires at once. */
export const LONGEST_TIMER = 2 ** 31 - 1
