import type { WrittenRequest } from './requests.js'

const IS_PRINTABLE = /^[ -~]*$/

/** In single quotes, inside which a POSIX shell gives no character a meaning. */
const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`

/** A command that prints some bytes. It holds no control character, which a terminal might act on when it is pasted. */
function printing(bytes: Iterable<number>): string {
  const written = Array.from(bytes, (byte) =>
    byte >= 32 && byte < 127 && !'%\\-'.includes(String.fromCharCode(byte))
      ? String.fromCharCode(byte)
      : `\\${byte.toString(8).padStart(3, '0')}`,
  )
  return `printf ${quoted(written.join(''))}`
}

/** One line for a POSIX shell that sends the same bytes as the request. */
export function curlOf({ method, url, headers, body: content }: WrittenRequest): string {
  // The inputs that are made up hold no file.
  const body = typeof content === 'string' ? content : undefined
  const word = (latin1: string): string =>
    IS_PRINTABLE.test(latin1)
      ? quoted(latin1)
      : `"$(${printing(Array.from(latin1, (letter) => letter.charCodeAt(0)))})"`
  const isPiped = body !== undefined && !IS_PRINTABLE.test(body)
  return [
    ...(isPiped ? [printing(new TextEncoder().encode(body)), '|'] : []),
    `curl --globoff ${method === 'HEAD' ? '--head' : `-X ${method}`} ${quoted(new URL(url).href)}`,
    // To curl, a name with nothing after its colon takes the header away.
    ...headers.map(([name, value]) => `-H ${word(value === '' ? `${name};` : `${name}: ${value}`)}`),
    ...(body === undefined ? [] : [isPiped ? '--data-binary @-' : `--data-raw ${quoted(body)}`]),
  ].join(' ')
}
