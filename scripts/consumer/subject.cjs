const { uint8 } = require('exhaust-ts')

module.exports = { source: uint8, property: (n) => n < 256 }
