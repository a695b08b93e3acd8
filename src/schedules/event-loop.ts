import { breathe } from '../run/clock.js'

// Turns of the event loop and waits in real time. Fake timers reach none of what is used here.

const { MessageChannel: Channel, AbortSignal: Signal } = globalThis

export class EventLoop {
  private readonly channel = Channel && new Channel()
  private onTurn = (): void => {}

  constructor() {
    this.channel?.port1.addEventListener('message', () => this.onTurn())
    this.channel?.port1.start()
  }

  /** Resolves once every promise that can go on by itself has. */
  turn(): Promise<void> {
    if (!this.channel) return breathe()
    return new Promise((resolve) => {
      this.onTurn = resolve
      this.channel.port2.postMessage(null)
    })
  }

  /** Calls `onTime` after so many milliseconds. The open channel keeps the process alive until then. */
  after(milliseconds: number, onTime: () => void): void {
    Signal.timeout(milliseconds).addEventListener('abort', onTime)
  }

  close(): void {
    this.channel?.port1.close()
  }
}
