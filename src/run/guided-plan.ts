// What a guided check starts from: a list of `explore`, a schema to explore, or a source that is run whole.

import { requireLimit, requireOptions, requireSize } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { counted, limits, overLimit } from '../core/errors/limits.js'
import type { Source } from '../core/exhaust.js'
import { spaceIfInstance } from '../core/instance.js'
import { isDrawn, type Space } from '../core/spaces/space.js'
import { deriveSpace } from '../derive/exhaust.js'
import type { Constant } from '../derive/options/constants.js'
import { ON_DEMAND } from '../derive/options/options.js'
import type { Gap } from '../derive/results/derived.js'
import { warnOfGaps } from '../derive/results/missing.js'
import { explored } from '../explore/explore.js'
import { Lister } from '../explore/few-values.js'
import { rowListOf } from '../explore/row-list.js'
import { Places } from '../rows/place.js'
import type { CheckOptions, Plan, Shard } from './plan.js'
import { planOf, rerunsFrom } from './plan.js'

const DEFAULT_RUNS = 10_000
/** A schema first gets a few rows, which show the files whose constants the others are to have. */
export const ROWS = { toFindFiles: 50, withConstants: 1000 }

export interface GuidedPlan extends Pick<Plan, 'bail' | 'reruns'> {
  readonly call: string
  readonly runs: number
  /** The rows to start with, or all the values of a source that is run whole. */
  readonly space: Space
  /** For a source that is run whole. */
  readonly whole?: Plan
  /** For a schema: its rows, given the constants of some files. */
  explore?(rows: number, constants: readonly Constant[][]): Space
  readonly seed: bigint
  readonly isPart: boolean
}

function runsFrom(call: string, { guided, lazy, only, limit }: CheckOptions<never>): number | undefined {
  if (guided === undefined || guided === false) return undefined
  if (guided !== true) requireOptions(`guided, in ${call},`, guided, ['runs'])
  if (lazy || only !== undefined)
    throw new ExhaustError(
      'INVALID',
      `${call} cannot be guided with ${lazy ? 'lazy' : 'only'}. To replay a failure, give its value to explore in the option include.`,
    )
  const runs = requireSize('The runs of guided', (guided !== true ? guided.runs : undefined) ?? DEFAULT_RUNS, 1)
  const most = requireLimit(call, limit, limits.checked)
  if (runs > most)
    throw overLimit(`${call} was asked for ${counted(runs, 'run')}`, most, 'Raise it with the option { limit }.')
  return runs
}

/** `undefined` unless the options ask for a guided check. */
export function guidedPlanOf(
  call: string,
  source: Source,
  options: CheckOptions<never>,
  shard?: Shard,
): GuidedPlan | undefined {
  const runs = runsFrom(call, options)
  if (runs === undefined) return undefined
  const seed = (shard?.[0] ?? 1n) - 1n
  const common = {
    call,
    runs,
    seed,
    isPart: shard !== undefined,
    bail: options.bail !== false,
    reruns: rerunsFrom(call, options),
  }
  const wholly = (space: Space): GuidedPlan => ({ ...common, space, whole: planOf(call, space, options, { shard }) })
  const given = spaceIfInstance(source)
  if (given && rowListOf(given)) return { ...common, space: given }
  if (given && isDrawn(given))
    throw new ExhaustError(
      'INVALID',
      `${call} cannot guide rows that were chosen and then changed or combined. Give it the list of explore as it is, or the schema, and do the rest in the property.`,
    )
  if (given) return wholly(given)

  const { space, gaps } = explored(call, source, { rows: Math.min(ROWS.toFindFiles, runs), seed })
  const all = rowListOf(space) ? allIfFew(source, runs) : space
  // Otherwise a later list takes the place of this one, and may fill its gaps.
  if (!all && rowListOf(space)?.rows.length === runs) warnOfGaps(call, gaps)
  return all
    ? wholly(all)
    : {
        ...common,
        space,
        explore: (rows, constants) => warned(call, explored(call, source, { rows, seed, constants }), gaps),
      }
}

function allIfFew(source: Source, most: number): Space | undefined {
  const settings = { mode: ON_DEMAND, readsFullerShapes: true }
  return new Lister(
    source,
    new Places(deriveSpace(source, settings, 'decoded'), () => {}).root,
    {},
    'decoded',
  ).allIfFew(most)
}

/** A short list may have no room to try a part again, in which an earlier one found no value. */
function warned(
  call: string,
  { space, gaps, unreached = [] }: ReturnType<typeof explored>,
  earlier: readonly Gap[],
): Space {
  const isUntried = (gap: Gap): boolean => unreached.some(({ steps, what }) => steps === gap.steps && what === gap.what)
  warnOfGaps(call, [...gaps, ...earlier.filter(isUntried)])
  return space
}
