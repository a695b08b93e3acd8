export type BodyKind = 'json' | 'form' | 'multipart' | 'text'

/** A media type without its parameters. */
export const essenceOf = (mediaType: string): string => mediaType.split(';')[0].trim().toLowerCase()

export function kindOfMediaType(mediaType: string): BodyKind {
  const essence = essenceOf(mediaType)
  if (/[/+]json$/.test(essence)) return 'json'
  if (essence === 'application/x-www-form-urlencoded') return 'form'
  return essence === 'multipart/form-data' ? 'multipart' : 'text'
}

const STANDING_FOR: Readonly<Record<string, string>> = {
  '*': 'application/json',
  application: 'application/json',
  text: 'text/plain',
  image: 'image/png',
  audio: 'audio/mpeg',
  video: 'video/mp4',
  multipart: 'multipart/form-data',
}

/** One media type that a list or a range of them takes in. */
export function concreteMediaType(range: string): string {
  const [type, subtype = ''] = essenceOf(range.split(',')[0]).split('/')
  if (subtype.startsWith('*+')) return `${type}/${subtype.slice(2)}`
  if (type === '*' || subtype === '*') return STANDING_FOR[type] ?? `${type}/octet-stream`
  return range.includes(';') ? range : range.split(',')[0].trim()
}

const parametersOf = (mediaType: string): string[] => mediaType.toLowerCase().replace(/["\s]/g, '').split(';').slice(1)

/** The most specific of some `ranges` that takes a media type in. One with parameters is preferred if they all agree. */
export function bestRange(mediaType: string, ranges: readonly string[]): string | undefined {
  const essence = essenceOf(mediaType)
  const [type] = essence.split('/')
  const agreement = (range: string): number =>
    parametersOf(range).every((each) => parametersOf(mediaType).includes(each)) ? parametersOf(range).length : -1
  const forms = [essence, `${type}/*+${essence.split('+')[1]}`, `${type}/*`, '*/*']
  return forms.flatMap((form) =>
    ranges.filter((range) => essenceOf(range) === form).sort((a, b) => agreement(b) - agreement(a)),
  )[0]
}
