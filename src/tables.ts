export { type CheckTableOptions, checkTable } from './tables/files/check-table.js'
