/** Code that is well typed, and yet cannot be compiled. It is reported at the statement at hand. */
export class CannotCompile extends Error {}
