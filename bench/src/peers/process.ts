import { spawn } from "node:child_process";
import { createInterface } from "node:readline";

/** A peer stays up between rounds, so that it is timed warm and by the same clock as Plimsoll. */
export interface PeerProcess {
  estimate(paths: number): Promise<number>;
  close(): void;
}

export function startPeer([program, ...args]: readonly string[], env?: NodeJS.ProcessEnv): PeerProcess {
  const child = spawn(program!, args, { env });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  child.on("error", (error) => (errors += `Error: ${error.message}`));
  // Writing to a peer that has ended fails, and `estimate` reports why it ended.
  child.stdin.on("error", () => {});
  const ended = new Promise<string>((resolve) =>
    child.on("close", (status, signal) => resolve(`it ended with ${signal ?? `status ${status}`}`)),
  );
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    async estimate(paths) {
      child.stdin.write(`${paths}\n`);
      const reply = await replies.next();
      if (!reply.done) return Number(reply.value);
      const ending = await ended;
      throw new Error(errors.match(/(?<=^[\w.]*Error: ).+/gm)?.at(-1) ?? ending);
    },
    close: () => void child.stdin.end(),
  };
}
