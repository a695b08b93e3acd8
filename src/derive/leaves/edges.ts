/** Whether a leaf takes an input. */
export type Fits = (input: unknown) => boolean

/** How a value was found, as `outline` says it. */
export type FoundBy =
  'samples' | 'examples' | 'declared bounds' | 'pattern' | 'format' | 'name' | 'probing' | 'type' | 'constants'

/** An input that is just outside a leaf. */
export interface Outsider {
  readonly input: unknown
  readonly reason: string
  /** It goes after the invalid inputs whose indices are stored. */
  readonly isLate?: boolean
}

export interface Edges {
  /** Inputs that the leaf takes. */
  readonly inside: readonly unknown[]
  readonly outside: readonly Outsider[]
  readonly foundBy: readonly FoundBy[]
}

export const NO_EDGES: Edges = { inside: [], outside: [], foundBy: [] }

export function joinEdges(all: readonly Edges[]): Edges {
  const found = all.filter(({ inside }) => inside.length > 0)
  return {
    inside: found.flatMap(({ inside }) => inside),
    outside: found.flatMap(({ outside }) => outside),
    foundBy: found.flatMap(({ foundBy }) => foundBy),
  }
}

export const those = (inputs: readonly unknown[], fits: Fits, foundBy: FoundBy): Edges => ({
  inside: inputs.filter((input) => fits(input)),
  outside: [],
  foundBy: [foundBy],
})
