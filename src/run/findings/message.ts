import { fullSpaceOf, hasEmptyDraw } from '../../core/choices/full-space.js'
import { unlessThrown } from '../../core/errors/errors.js'
import { counted, formatCount } from '../../core/errors/limits.js'
import { narrowingsIn } from '../../core/spaces/lineage.js'
import { caveatText, Provenance } from '../../core/spaces/provenance.js'
import { isDrawn, type Space, wrappedBy } from '../../core/spaces/space.js'
import { pathName } from '../../core/values/path.js'
import type { Input } from '../job.js'
import { areTelling, countIfQuick, type Diagnosis, type Results, RULES_SHOWN } from './diagnosis.js'
import { hasDrafts } from './drafts.js'
import { explainFailure, showRelevant, valueToShow } from './explain.js'
import { partialListsIn } from './partial-lists.js'
import { replayByIndex, replayByValue } from './replay.js'

/** What a message needs beside the diagnoses. */
export interface Setting {
  readonly space: Space
  readonly results: Results
  /** The provenance of the values that were run. */
  readonly claim: number
}

const WAYS_SHOWN = 5

/** Where rules are too many, so many are shown as examples. */
const EXAMPLE_RULES = 3

const UNSTEADY =
  'Run again, it did not fail in that way. Where one value both passed and failed, or failed in two ways, the property depends on more than its value. Keep no state between cases, and make objects anew for each with named({ … }).'

const MEND_HIDDEN =
  'No cause can be traced, as these values cannot be followed back to a space that could be rerun. If they come from a covering, sample or shard, draw the rows last, from the whole.'
const PARTS_NAMED = 4

export function messageOf(setting: Setting, diagnoses: readonly Diagnosis[]): string {
  const findings = findingsText(setting, diagnoses)
  return setting.claim === Provenance.narrowed ? `${findings}\n${narrowedParts(setting.space)}` : findings
}

function narrowedParts(space: Space): string {
  const caveats = narrowingsIn(space)
  const parts = [...new Set(caveats.map(([steps, caveat]) => `${pathName(steps)} (${caveatText(caveat)})`))]
  const more = parts.length > PARTS_NAMED ? [`and ${formatCount(parts.length - PARTS_NAMED)} more`] : []
  return `Only some values were tried${parts.length > 0 ? ` of: ${[...parts.slice(0, PARTS_NAMED), ...more].join(', ')}` : ''}.`
}

function findingsText(setting: Setting, diagnoses: readonly Diagnosis[]): string {
  const { results, claim } = setting
  const failed = results.ways.reduce((sum, way) => sum + way.failed, 0n)
  const whole = claim < Provenance.drawn
  const tally = whole ? wholeTally(failed, results) : partialTally(failed, setting)
  if (diagnoses.length === 1) {
    const [ending, ...lines] = sectionOf(diagnoses[0], setting)
    return [whole ? tally + ending : tally, ...lines].join('\n')
  }

  const sections = diagnoses.slice(0, WAYS_SHOWN).map((diagnosis, i) => {
    const [ending, ...lines] = sectionOf(diagnosis, setting)
    const count = `${results.isLowerBound ? 'at least ' : ''}${counted(diagnosis.evidence.failed, 'value')}`
    return [`${i + 1}. ${count}${ending}`, ...lines].join('\n')
  })
  const more = diagnoses.length > WAYS_SHOWN ? [`… and ${counted(diagnoses.length - WAYS_SHOWN, 'more way')}`] : []
  const headline = whole ? `${tally}, in ${diagnoses.length} ways.` : `${tally} They fail in ${diagnoses.length} ways.`
  return [headline, ...sections, ...more].join('\n\n')
}

const verb = (count: bigint): string => (count === 1n ? 'fails' : 'fail')

function wholeTally(failed: bigint, { checked, isLowerBound }: Results): string {
  const some =
    checked === undefined ? counted(failed, 'value') : `${formatCount(failed)} of ${counted(checked, 'value')}`
  return `${isLowerBound ? 'At least ' : ''}${some} ${verb(failed)}`
}

function partialTally(failed: bigint, { space, results, claim }: Setting): string {
  const { checked = 0n, stopped } = results
  const full = fullSpaceOf(space)
  const isCountable = claim !== Provenance.unknown && !hasDrafts(full) && !hasEmptyDraw(space)
  const count = isCountable ? countIfQuick(full) : undefined
  const all = count === undefined ? 'more that were not counted' : `${counted(count, 'value')} in all`
  // Nobody expects the rows of explore to be all that there is.
  const outOfAll = hasDrafts(full) ? '' : `, out of ${all}`
  if (!stopped) return `${formatCount(failed)} of the ${counted(checked, 'row')} that ran ${verb(failed)}${outOfAll}.`
  if (stopped.why) return `At least ${counted(failed, 'value')} ${verb(failed)}. ${stopped.why}`
  const planned =
    stopped.of === undefined
      ? ''
      : `, after ${formatCount(checked)} of ${counted(stopped.of, isDrawn(space) ? 'row' : 'value')}`
  if (isDrawn(space)) return `Stopped at the first failure${planned}${outOfAll}.`
  return `Stopped at the first failure${planned}. For rules on which fail, pass { bail: false }.`
}

/** The end of the sentence that counts the failures, then the lines on them. */
function sectionOf(diagnosis: Diagnosis, setting: Setting): string[] {
  const { evidence, swept, cause, smallest, isUnsteady } = diagnosis
  const described = swept ?? cause?.description
  const shown = (input: Input): string => showRelevant(valueToShow(input, 'report'), described?.data() ?? [])
  const first = `${evidence.mayHaveEarlier ? 'First found' : 'First'}: ${shown(evidence.first)}${replayByIndex(evidence, setting.space)}${notesOn(evidence.first, setting.space)}`
  if (isUnsteady) return ['.', first, ...explainFailure(evidence.failure), UNSTEADY]

  const ruleLines = (count: number): string[] =>
    (described?.rules ?? []).slice(0, count).map((rule) => `  ${described?.textOf(rule)}`)
  const small = smallest
    ? [
        `${smallest.isShrunk ? 'Smallest' : 'Smallest so far'}: ${shown(smallest.input)}${notesOn(smallest.input, setting.space)}`,
        ...explainFailure(smallest.failure),
      ]
    : []
  const kept = replayByValue(diagnosis, setting.space)
  const ending = [first, ...(smallest ? [] : explainFailure(evidence.failure)), ...kept]
  if (setting.claim === Provenance.unknown)
    return ['.', ...(setting.results.stopped?.why ? [] : [MEND_HIDDEN]), ...ending]
  if (!swept) return ['.', ...causeLines(diagnosis), ...small, ...ending]
  if (swept.gap === 'equal rows differ')
    return ['. No rules can say which, as one value both passed and failed.', ...small, ...ending]
  if (swept.gap) {
    const some =
      swept.rules.length > 0
        ? ['The rules are too many, or too slow to find, for a message. Some are:', ...ruleLines(EXAMPLE_RULES)]
        : ['There are too many different values to find rules for a message.']
    return ['.', ...small, ...some, ...ending]
  }
  const isExact = setting.claim === Provenance.whole
  const lists = isExact ? partialListsIn(setting.space, swept) : []
  const ofLists = lists.map(
    (steps) =>
      `The list${steps && ` at ${pathName(steps)}`} lacks some combinations of its fields, so a field in a rule need not be the cause.`,
  )
  const among = isExact ? 'the listed values' : 'the values tried'
  const when = isExact && lists.length === 0 ? ', exactly when:' : `, among ${among}, when:`
  if (ruleLines(1)[0].trim() === '')
    return [isExact ? ', whatever they hold.' : ', which is all among the values tried.', ...ending]
  if (areTelling(swept)) return [when, ...ruleLines(RULES_SHOWN), ...ending, ...ofLists]
  const more = `  … and ${counted(swept.rules.length - RULES_SHOWN, 'more rule')}`
  const [lead, ...how] = small
  return [
    lead ? `. ${lead}. They fail${isExact && lists.length === 0 ? when.slice(1) : when}` : when,
    ...ruleLines(RULES_SHOWN),
    more,
    first,
    ...(lead ? [...how, ...kept] : ending.slice(1)),
    ...ofLists,
  ]
}

function causeLines({ cause, ranOutOfReruns }: Diagnosis): string[] {
  if (ranOutOfReruns)
    return ['The reruns ran out before the cause was found. Raise the option { isolate }, or make the values smaller.']
  if (!cause) return []
  const { description, tie, guessed, unfinished } = cause
  const [rule] = description.rules
  if (!rule) return ['No rule can give the cause, as two values that read alike differ in their verdict.']
  const text = description.textOf(rule, cause.isExcerpt)
  if (!text && !cause.wasVaried) return ['No cause can be given, as no other value near it was found to run.']
  const tiedPaths = tie && [...tie.paths, ...(tie.mayHaveMore ? ['and maybe others'] : [])].join(', ')
  const tied = tie ? [`These only changed together, so not all of them need matter: ${tiedPaths}.`] : []
  const guesses =
    guessed.length > 0
      ? [`These are a guess, made to leave out a value that did not fail in this way: ${guessed.join(', ')}.`]
      : []
  const paths = [...new Set(unfinished)].join(', ')
  const untried = cause.isExcerpt
    ? ['Only a few values were tried at each path, so others may fail too.']
    : paths
      ? [`Not every value ${paths === pathName('') ? '' : `of ${paths} `}was tried.`]
      : []
  return [
    text ? `Cause, going by reruns: ${text}` : 'No choice was found to matter: every rerun failed too.',
    ...tied,
    ...guesses,
    ...untried,
  ]
}

function notesOn(input: Input, space: Space): string {
  const annotated = [...wrappedBy(space, false)].find((each) => each.notesOn)
  return (unlessThrown(() => annotated?.notesOn?.(input.value())) ?? []).map((line) => `\n${line}`).join('')
}
