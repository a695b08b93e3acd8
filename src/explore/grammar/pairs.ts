/** What stands around a part of a text. */
export const PAIRS = ['()', '[]', '{}', '<>', '""', "''"]
