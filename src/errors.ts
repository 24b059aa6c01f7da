/** The user's input cannot be used. The message names the file, the field, the value and what is allowed. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** The input is well formed but has no solution, such as a contract that no participation rate makes fair. */
export class InfeasibleError extends Error {
  override readonly name = "InfeasibleError";
}

/** The terms are legal, but a simulated number left the range of the backend's arithmetic. */
export class PrecisionError extends Error {
  override readonly name = "PrecisionError";
}
