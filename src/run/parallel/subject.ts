import { ExhaustError } from '../../core/errors/errors.js'
import { Originals } from '../../core/spaces/originals.js'
import { showThrown } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { trialOf } from '../check.js'
import type { Subject } from '../findings/report.js'
import { lendingTo } from '../lending.js'

/** `forTypeScript` says what to do about a module that Node cannot load. */
export async function loadSubject(url: string, forTypeScript: string): Promise<Subject> {
  const loaded = await import(url).catch((error: unknown) => {
    const advice = url.startsWith('http')
      ? "Under jsdom or happy-dom, Vite turns new URL(…, import.meta.url) into a web address. Give an absolute path, such as join(import.meta.dirname, 'module.js')."
      : forTypeScript
    throw new ExhaustError('INVALID', `checkParallel could not load ${url}: ${showThrown(error)}. ${advice}`)
  })
  const { source, property } = 'property' in loaded ? loaded : { ...loaded.default, ...loaded }
  if (source === undefined) throw new ExhaustError('INVALID', `${url} must export source and property.`)
  const trial = trialOf(`The export property of ${url}`, property)
  const space = spaceOfSource(source)
  const originals = new Originals(space)
  return { space, trial: lendingTo(trial, originals), originals }
}
