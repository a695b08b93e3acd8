// Listens to the probes of instrumented code: which counters a run has moved, and which values it has compared.

import { hashText } from '../../core/values/equality.js'
import { cluesOfText } from '../../derive/options/clue-text.js'
import type { Clues } from '../../derive/options/constants.js'
import type { InstrumentedFile, Probes } from './probes.js'
import { slot } from './probes.js'

/**
 * A branch that no run took.
 * @example
 * const places = (all: readonly Branch[]) => all.map(({ file, line }) => `${file}:${line}`)
 */
export interface Branch {
  readonly file: string
  readonly line: number
}

/** Two values that met at one place in the code. They are looked into only if the run is kept. */
export interface Meeting {
  readonly kind: 'compare' | 'find' | 'read'
  readonly site: Site
  readonly first: unknown
  readonly second: unknown
}

/** One place in the code, and how often it has reported in this run. */
interface Site {
  run: number
  reports: number
  /** The words of the code that it has been asked to find. */
  readonly words: Set<string>
}

export interface Counter {
  /** In this run. */
  count: number
  /** A bit for each size of count that some run has had. */
  sizes: number
  /** How many runs have moved it. */
  runs: number
}

/** Of a place in a loop, so many first reports are kept, and after that every second, fourth and so on, less and less often. */
const FIRST_REPORTS = 8
const MOST_MEETINGS = 2000
const MOST_WORDS = 160

class FileProbes implements Probes {
  readonly counters: Counter[]
  readonly clues: Clues
  private readonly sites: Site[]
  private readonly words: ReadonlySet<unknown>

  constructor(
    readonly file: InstrumentedFile,
    private readonly recorder: Recorder,
  ) {
    this.counters = file.lines.map(() => ({ count: 0, sizes: 0, runs: 0 }))
    this.sites = Array.from({ length: file.sites }, () => ({ run: -1, reports: 0, words: new Set() }))
    this.clues = cluesOfText(file.clues)
    this.words = new Set(this.clues.constants)
  }

  hit(position: number): void {
    const counter = this.counters[position]
    if (counter.count++ === 0) this.recorder.moved.push(counter)
  }

  compare(site: number, left: unknown, right: unknown): void {
    if (left !== right) this.report('compare', this.sites[site], left, right)
  }

  find(position: number, table: unknown, key: unknown): void {
    const site = this.sites[position]
    // The entries of a table are branches that no counter sees.
    const isNewWord =
      typeof key === 'string' && this.words.has(key) && site.words.size < MOST_WORDS && !site.words.has(key)
    if (isNewWord) this.recorder.hasNewWord = site.words.add(key).size > 0
    this.report('find', site, table, key)
  }

  read(site: number, object: unknown, key: string): void {
    this.report('read', this.sites[site], object, key)
  }

  private report(kind: Meeting['kind'], site: Site, first: unknown, second: unknown): void {
    const { run, meetings } = this.recorder
    if (site.run !== run) {
      site.run = run
      site.reports = 0
    }
    const reports = ++site.reports
    const isSampled = reports <= FIRST_REPORTS || (reports & (reports - 1)) === 0
    if (isSampled && meetings.length < MOST_MEETINGS) meetings.push({ kind, site, first, second })
  }
}

/** Counts of 1, 2, 3, 4 to 7, 8 to 15 and so on are told apart, up to 64 and more. */
const sizeOf = (count: number): number => 1 << (count < 4 ? count - 1 : Math.min(32 - Math.clz32(count), 7))

export class Recorder {
  run = 0
  moved: Counter[] = []
  meetings: Meeting[] = []
  hasNewWord = false
  private readonly files = new WeakMap<InstrumentedFile, FileProbes>()
  /** A module that is loaded anew for each case is the same code. */
  private readonly byText = new Map<string, FileProbes>()
  private last: { readonly file: InstrumentedFile; readonly probes: FileProbes } | undefined
  private readonly slot = slot()

  /** The clues of each file that a run has entered. */
  get clues(): Clues[] {
    return Array.from(this.byText.values(), ({ clues }) => clues)
  }

  enter(file: InstrumentedFile, counter: number): Probes {
    if (this.last?.file !== file) this.last = { file, probes: this.probesOf(file) }
    this.last.probes.hit(counter)
    return this.last.probes
  }

  startRun(): void {
    // Work that an earlier case left may have gone on since.
    for (const counter of this.moved) counter.count = 0
    this.run++
    this.moved = []
    this.meetings = []
    this.hasNewWord = false
    this.slot.on = this
  }

  /** Says whether the run did something that no earlier one has, and how many steps it took. */
  endRun(): { isNew: boolean; work: number } {
    this.stop()
    let [isNew, work] = [this.hasNewWord, 0]
    for (const counter of this.moved) {
      const size = sizeOf(counter.count)
      isNew ||= (counter.sizes & size) === 0
      counter.sizes |= size
      counter.runs++
      work += counter.count
    }
    return { isNew, work }
  }

  stop(): void {
    if (this.slot.on === this) this.slot.on = null
  }

  /** From now on, what earlier runs did is new again. What they reached stays reached. */
  forget(): void {
    for (const { counters } of this.byText.values()) for (const counter of counters) counter.sizes = 0
  }

  /** The branches of the functions that some run entered. */
  branches(): { reached: number; unreached: Branch[] } {
    const all = [...this.byText.values()].flatMap(({ file: { name, functions, lines }, counters }) =>
      lines.flatMap((line, i) =>
        line > 0 && counters[functions[i]].runs > 0 ? { file: name, line, isReached: counters[i].runs > 0 } : [],
      ),
    )
    const unreached = all.filter(({ isReached }) => !isReached).map(({ file, line }) => ({ file, line }))
    return {
      reached: all.length - unreached.length,
      unreached: unreached.sort((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line),
    }
  }

  private probesOf(file: InstrumentedFile): FileProbes {
    let probes = this.files.get(file)
    if (probes) return probes
    const key = `${file.name}\n${file.sites} ${file.lines}\n${hashText(file.clues)}`
    probes = this.byText.get(key) ?? new FileProbes(file, this)
    this.byText.set(key, probes)
    this.files.set(file, probes)
    return probes
  }
}
