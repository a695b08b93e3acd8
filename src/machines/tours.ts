// The Chinese postman's problem, where a walk may also end anywhere and a new one start at the first state: a restart.
// One circuit takes every edge once if each state is left as often as it is entered. So the cheapest repeats and
// restarts that make that true are found as a flow, and the circuit is cut at its restarts.
//
//   a → b,  a → c,  b → a      c is entered once and never left, and a is left twice and entered once
//   with a restart from c      a → b → a → c

import type { Graph } from './graph.js'
import { sourcesIn } from './graph.js'

/** With a restart at half a step, tours are few, and their steps at most one and a half times the fewest. */
const STEP_COST = 2
const RESTART_COST = 1

/** Lists of edges that each start at the first state, and that take every edge between them. */
export function toursOf(graph: Graph): number[][] {
  const network = new Network(graph)
  network.balance()
  const circuit = network.circuit()
  // Starting after a restart joins the end of the circuit to its beginning.
  const start = circuit.findLastIndex((arc) => arc >= graph.edges) + 1
  const tours: number[][] = [[]]
  for (const arc of [...circuit.slice(start), ...circuit.slice(0, start)]) {
    if (arc < graph.edges) tours[tours.length - 1].push(arc)
    else tours.push([])
  }
  return tours.filter(({ length }) => length > 0)
}

/** The arcs are the edges, and then a restart from each state. A move goes along an arc, or as `~arc` takes a repeat of it back. */
class Network {
  private readonly tails: number[]
  private readonly heads: number[]
  private readonly movesFrom: number[][]
  private readonly repeats: Int32Array
  /** How many more times each state is entered than left. */
  private readonly surplus: Int32Array

  constructor(private readonly graph: Graph) {
    const states = Array.from({ length: graph.states }, (_, state) => state)
    this.tails = [...sourcesIn(graph), ...states]
    this.heads = this.tails.map((_, arc) => (arc < graph.edges ? graph.targetOf(arc) : 0))
    this.movesFrom = states.map(() => [])
    this.repeats = new Int32Array(this.tails.length)
    this.surplus = new Int32Array(graph.states)
    for (const [arc, tail] of this.tails.entries()) {
      this.movesFrom[tail].push(arc)
      this.movesFrom[this.heads[arc]].push(~arc)
      if (arc >= graph.edges) continue
      this.surplus[tail]--
      this.surplus[this.heads[arc]]++
    }
  }

  /** Sends each surplus to a state that lacks one, only ever along cheapest paths, which keeps the whole cheapest. */
  balance(): void {
    for (let sources = this.sources(); sources.length > 0; sources = this.sources()) {
      const costs = this.costsFrom(sources)
      const tried = new Int32Array(this.graph.states)
      for (const source of sources) while (this.surplus[source] > 0 && this.sendFrom(source, costs, tried));
    }
  }

  /** Every edge and every repeat, in one closed walk from the first state, by Hierholzer's method. */
  circuit(): number[] {
    const unused = this.movesFrom.map((moves) =>
      moves
        .flatMap((arc) =>
          arc < 0 ? [] : new Array<number>(this.repeats[arc] + Number(arc < this.graph.edges)).fill(arc),
        )
        .reverse(),
    )
    const [walk, circuit]: number[][] = [[], []]
    for (;;) {
      const next = unused[this.heads[walk.at(-1) ?? -1] ?? 0].pop()
      if (next !== undefined) walk.push(next)
      else if (walk.length > 0) circuit.push(...walk.splice(-1))
      else return circuit.reverse()
    }
  }

  private sources(): number[] {
    return [...this.surplus.keys()].filter((state) => this.surplus[state] > 0)
  }

  private endOf(move: number): number {
    return move >= 0 ? this.heads[move] : this.tails[~move]
  }

  private costOf(move: number): number {
    if (move < 0) return this.repeats[~move] > 0 ? -this.costOf(~move) : Number.POSITIVE_INFINITY
    return move < this.graph.edges ? STEP_COST : RESTART_COST
  }

  private costsFrom(sources: readonly number[]): Float64Array {
    const costs = new Float64Array(this.graph.states).fill(Number.POSITIVE_INFINITY)
    const queue = new Set(sources)
    for (const source of sources) costs[source] = 0
    for (const state of queue) {
      queue.delete(state)
      for (const move of this.movesFrom[state]) {
        const cost = costs[state] + this.costOf(move)
        if (cost >= costs[this.endOf(move)]) continue
        costs[this.endOf(move)] = cost
        queue.add(this.endOf(move))
      }
    }
    return costs
  }

  /** Depth first along cheapest moves. `tried` says how many moves of each state have led nowhere in this round. */
  private sendFrom(source: number, costs: Float64Array, tried: Int32Array): boolean {
    const path: number[] = []
    const onPath = new Set([source])
    let state = source
    while (this.surplus[state] >= 0) {
      const move = this.movesFrom[state][tried[state]]
      if (move === undefined) {
        const last = path.pop()
        if (last === undefined) return false
        state = this.endOf(~last)
        tried[state]++
      } else if (costs[state] + this.costOf(move) === costs[this.endOf(move)] && !onPath.has(this.endOf(move))) {
        path.push(move)
        state = this.endOf(move)
        onPath.add(state)
      } else tried[state]++
    }
    for (const move of path) this.repeats[move >= 0 ? move : ~move] += move >= 0 ? 1 : -1
    this.surplus[source]--
    this.surplus[state]++
    return true
  }
}
