const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
const digits = Int8Array.from({ length: 256 }, (_, code) => ALPHABET.indexOf(String.fromCharCode(code)))
const PADDING = '='.charCodeAt(0)

/** The bytes of base64 text. Padding may stand in the middle, where two pieces were encoded apart. */
export function fromBase64(text: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length))
  let [length, bits, held] = [0, 0, 0]
  for (let at = 0; at < text.length; at++) {
    const digit = digits[text[at]]
    if (text[at] === PADDING) held = 0
    if (digit < 0) continue
    bits = (bits << 6) | digit
    if ((held += 6) >= 8) bytes[length++] = bits >> (held -= 8)
  }
  return bytes.subarray(0, length)
}
