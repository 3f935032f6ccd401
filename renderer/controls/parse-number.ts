import { engine } from '../services.ts'

/** A number, or a formula such as 2*pi. Rejects with a message for the user. */
export async function parseNumber(text: string): Promise<number> {
  if (text.trim() === '') throw new Error('Enter a number.')
  return Number.isFinite(Number(text)) ? Number(text) : (await engine.ask('constant', { text })).result
}

/** The shortest text that reads back as the number, or as the short one that it is but for rounding errors. */
export function numberText(exact: number): string {
  const short = Number(exact.toPrecision(9))
  const value = Math.abs(short - exact) <= 1e-14 * Math.abs(exact) ? short : exact
  return value !== 0 && Math.abs(value) < 1e-3 ? value.toExponential() : String(value)
}
