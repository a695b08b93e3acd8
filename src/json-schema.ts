export { type JsonSchemaOptions, type JsonSchemaSource, jsonSchema } from './derive/readers/json-schema/source.js'
