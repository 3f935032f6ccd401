/** A tape is a formula compiled to a straight list of steps, as automatic differentiation records it. */
import { inversePower, primitives, realPower, wholePower, type Primitive } from './functions.ts'

export const CONSTANT = 0
const VARIABLE = 1
export const ADD = 2
export const SUBTRACT = 3
export const MULTIPLY = 4
export const DIVIDE = 5
export const SINE = 6
export const COSINE = 7
export const APPLY = 8
export const MINIMUM = 9
export const MAXIMUM = 10
export const ANGLE = 11

/** One step of a formula. It reads the registers `a` and `b`, and fills the register with its own index. */
export interface Step {
  code: number
  a: number
  b: number
  /** A constant's value, or a power's exponent. */
  value: number
  primitive?: Primitive
}

/** A formula as a straight list of steps. Its variables are the first registers. */
export interface Tape {
  text: string
  variables: string[]
  steps: Step[]
  outputs: number[]
}

const arithmetic: Record<number, (a: number, b: number) => number> = {
  [ADD]: (a, b) => a + b,
  [SUBTRACT]: (a, b) => a - b,
  [MULTIPLY]: (a, b) => a * b,
  [DIVIDE]: (a, b) => a / b,
  [MINIMUM]: Math.min,
  [MAXIMUM]: Math.max,
  [ANGLE]: Math.atan2,
}

/** Appends steps, folding constants and sharing repeated subexpressions. Each method returns a register. */
export class TapeBuilder {
  readonly steps: Step[] = []
  private readonly known = new Map<string, number>()

  constructor(variableCount: number) {
    for (let index = 0; index < variableCount; index++) this.append(`variable ${index}`, VARIABLE, 0, 0, 0)
  }

  constant(value: number): number {
    return this.append(String(value), CONSTANT, 0, 0, value)
  }

  valueOf(register: number): number | undefined {
    return this.steps[register].code === CONSTANT ? this.steps[register].value : undefined
  }

  binary(code: number, a: number, b: number): number {
    const [left, right] = [this.valueOf(a), this.valueOf(b)]
    if (left !== undefined && right !== undefined) return this.constant(arithmetic[code](left, right))
    return this.append(`${code} ${a} ${b}`, code, a, b, 0)
  }

  negate(a: number): number {
    return this.binary(SUBTRACT, this.constant(0), a)
  }

  apply(name: keyof typeof primitives, a: number): number {
    const primitive: Primitive = primitives[name]
    const argument = this.valueOf(a)
    if (argument === undefined) {
      return this.append(`${name} ${a}`, name === 'sin' ? SINE : name === 'cos' ? COSINE : APPLY, a, a, 0, primitive)
    }
    const jet = new Float64Array(3)
    primitive.jet(argument, jet, 0)
    return this.constant(jet[0])
  }

  power(a: number, b: number): number {
    const [base, exponent] = [this.valueOf(a), this.valueOf(b)]
    if (exponent === undefined) return this.apply('exp', this.binary(MULTIPLY, b, this.apply('log', a)))
    if (base !== undefined) return this.constant(base ** exponent)
    if (exponent === 0) return this.constant(1)
    if (exponent === 1) return a
    if (exponent === 2) return this.binary(MULTIPLY, a, a)
    if (exponent === 0.5) return this.apply('sqrt', a)
    const primitive = !Number.isInteger(exponent) ? realPower : exponent > 0 ? wholePower : inversePower
    return this.append(`power ${a} ${exponent}`, APPLY, a, a, exponent, primitive)
  }

  private append(key: string, code: number, a: number, b: number, value: number, primitive?: Primitive): number {
    if (!this.known.has(key)) this.known.set(key, this.steps.push({ code, a, b, value, primitive }) - 1)
    return this.known.get(key) as number
  }
}
