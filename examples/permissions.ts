import { exhaust, truthTable } from 'exhaust-ts'
import { canEdit, Request } from './policy.js'

console.log(`There are ${exhaust(Request).count()} requests.\n`)

const table = truthTable(Request, { canEdit })
console.log(`${table}\n\nThe same, as a decision table:\n\n${table.minimize()}`)
