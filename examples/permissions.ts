import { readFileSync } from 'node:fs'
import { CheckError, check, exhaust, truthTable } from 'exhaust-ts'
import { canEdit, Request } from './policy.js'

console.log(readFileSync(new URL('policy.ts', import.meta.url), 'utf8'))

const requests = exhaust(Request)
console.log(`There are ${requests.count()} requests.\n`)

const table = truthTable(requests, { canEdit })
console.log(`${table}\n\nThe same, as a decision table:\n\n${table.minimize()}\n`)

console.log('Is it true that nobody can edit what is locked?\n')
try {
  check(requests, (request) => !(request.locked && canEdit(request)), { bail: false })
} catch (error) {
  if (!(error instanceof CheckError)) throw error
  console.log(error.message)
}
