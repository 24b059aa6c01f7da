import { InputError } from "../errors.js";

export interface Problem {
  readonly file?: string;
  readonly line?: number;
  /** The option that gave the value, as typed, when it did not come from the file. */
  readonly option?: string;
  /** Dotted, as in `market.volatility`. Left out when the fault lies in the file as a whole. */
  readonly field?: string;
  readonly message: string;
}

function printed({ file, line, option, message }: Problem): string {
  const place = [line === undefined ? file : file === undefined ? `line ${line}` : `${file}:${line}`, option];
  return [...place.filter((part) => part !== undefined), message].join(": ");
}

/** Everything that is wrong with a scenario: a line of the message each, and as data, to show beside a form's fields. */
export class ScenarioError extends InputError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(printed).join("\n"));
  }
}
