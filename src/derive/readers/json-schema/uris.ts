import formats from 'ajv-formats'

const AUTHORITY = /^(?:[a-z][a-z\d+.-]*:)?\/\/([^/?#]*)/i
const USER_HOST_AND_PORT = /^(?:[^@]*@)?(?:\[[^\]]*]|[^:@]*)(?::\d*)?$/

/** ajv-formats reads a bad authority as a path, and so takes `http://a:b`, which RFC 3986 and `new URL` reject. */
export function strictUriFormat(name: 'uri' | 'uri-reference'): (text: string) => boolean {
  const lenient = formats.default.get(name)
  const isLenientlyValid = (text: string): boolean =>
    lenient instanceof RegExp ? lenient.test(text) : typeof lenient === 'function' && lenient(text)
  return (text) => isLenientlyValid(text) && USER_HOST_AND_PORT.test(AUTHORITY.exec(text)?.[1] ?? '')
}
