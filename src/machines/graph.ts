/** A machine as numbers. The edges of a state run from its first edge up to that of the next state. */
export interface Graph {
  readonly states: number
  readonly edges: number
  readonly firstEdges: readonly number[]
  targetOf(edge: number): number
}

/** The state that each edge starts at. */
export function sourcesIn({ states, edges, firstEdges }: Graph): Int32Array {
  const sources = new Int32Array(edges)
  for (let state = 0; state < states; state++)
    sources.fill(state, firstEdges[state] ?? edges, firstEdges[state + 1] ?? edges)
  return sources
}

/** For each state, whether it leads to a goal or is one. */
export function leadsToGoal(graph: Graph, isGoal: (state: number) => boolean): Uint8Array {
  const before = Array.from({ length: graph.states }, (): number[] => [])
  for (const [edge, source] of sourcesIn(graph).entries()) before[graph.targetOf(edge)].push(source)
  const leads = Uint8Array.from(before, (_, state) => Number(isGoal(state)))
  const queue = [...leads.keys()].filter((state) => leads[state])
  for (const state of queue) {
    for (const source of before[state]) {
      if (!leads[source]) queue.push(source)
      leads[source] = 1
    }
  }
  return leads
}
