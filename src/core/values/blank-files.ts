/** A file cannot be read at once, so only of those that the library made is it known what they hold. */
const blank = new WeakSet<object>()

/** A file of so many zeros. */
export function blankFile(size: number, name: string, type: string): File {
  const file = new File([new Uint8Array(size)], name, { type, lastModified: 0 })
  blank.add(file)
  return file
}

export const isBlankFile = (value: object): value is File => blank.has(value)
