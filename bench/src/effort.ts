export interface Effort {
  /** Timings of each row. */
  readonly rounds: number;
  /** Whether the sizes are those that the targets are set for. */
  readonly judged: boolean;
  /** The number of paths to run in place of a full-size number. */
  scale(paths: number): number;
}

export const full: Effort = { rounds: 5, judged: true, scale: (paths) => paths };
export const quick: Effort = { rounds: 2, judged: false, scale: (paths) => Math.ceil(paths / 64) };

export function verdict(effort: Effort, target: string, met: boolean): string {
  return `${target}: ${effort.judged ? (met ? "met" : "**missed**") : "not judged"}`;
}
