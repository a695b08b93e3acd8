import { plainName } from '../../derive/options/constants.js'
import type { InputGrammar } from '../../derive/options/grammar.js'
import type { Bindings } from '../bindings.js'
import { allAt, at, type Syntax } from '../syntax.js'
import { Follower } from './follower.js'
import { Text } from './texts.js'

/** How many nodes are looked at: for the top level of a file or for one function with all that it calls, and for all of each kind. */
const STEPS = { each: 30_000, inAll: 400_000 }

/** What each function of some files does with the texts that it takes, as parameters or as fields of those. */
export function grammarsIn(files: readonly Syntax[], nodes: readonly Syntax[], bindings: Bindings): InputGrammar[] {
  const follower = new Follower(bindings, new Set(nodes.flatMap(counterIn)))
  let stepsLeft = STEPS.inAll
  function withinSteps(work: () => unknown): void {
    const granted = Math.min(STEPS.each, stepsLeft)
    follower.stepsLeft = granted
    work()
    stepsLeft -= granted - Math.max(follower.stepsLeft, 0)
  }

  for (const file of files) withinSteps(() => follower.load(file))
  stepsLeft = STEPS.inAll
  const taken: { name: string; text: Text; owner: Syntax }[] = []
  // The functions inside a function come to light as it is followed, and get their turn too.
  for (const [owner, closure] of follower.closures) {
    const parameters = allAt(owner, 'params').map((parameter) => ({
      name: (at(parameter, 'left') ?? parameter).name ?? '',
      text: new Text(),
      owner,
    }))
    const args = parameters.map(({ text }) => [text])
    withinSteps(() => follower.invoke([closure], args))
    taken.push(...parameters)
  }
  const inputs = taken.map(({ name, text, owner }) => ({ name, text, isOuter: !follower.inner.has(owner) }))
  for (const { text } of inputs)
    for (const [name, field] of text.fields) inputs.push({ name, text: field, isOuter: true })
  return inputs.map(({ name, text, isOuter }) => ({ name: plainName(name), isOuter, grammar: text }))
}

function counterIn(node: Syntax): string[] {
  const isCounted = node.type === 'UpdateExpression' || node.operator === '+=' || node.operator === '-='
  const name = isCounted ? (at(node, 'argument') ?? at(node, 'left'))?.name : undefined
  return name === undefined ? [] : [name]
}
