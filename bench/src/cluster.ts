/** A Redis server on loopback, with workers of one thread each. */
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import type { Readable } from "node:stream";
import { bin } from "./commands.js";

export interface LocalCluster {
  readonly url: string;
  /** Since the server started: its seconds of CPU, and the bytes that it has read and written. */
  usage(): { seconds: number; bytes: number };
}

async function freePort(): Promise<string> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return `${port}`;
}

function untilItSays(child: ChildProcess, output: Readable, words: string): Promise<void> {
  return new Promise((resolve, reject) => {
    let said = "";
    output.on("data", (text) => {
      said += text;
      if (said.includes(words)) resolve();
    });
    child.on("error", reject).on("close", () => reject(new Error(`${child.spawnfile} ended: ${said}`)));
  });
}

export async function withCluster<T>(workers: number, measure: (cluster: LocalCluster) => Promise<T>): Promise<T> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const usage: LocalCluster["usage"] = () => {
    const info = execFileSync("redis-cli", ["-p", port, "info"], { encoding: "utf8" });
    const field = (name: string): number => Number(new RegExp(`^${name}:(.*)`, "m").exec(info)![1]);
    return {
      seconds: field("used_cpu_sys") + field("used_cpu_user"),
      bytes: field("total_net_input_bytes") + field("total_net_output_bytes"),
    };
  };
  const children = [spawn("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""])];
  try {
    await untilItSays(children[0]!, children[0]!.stdout, "Ready to accept");
    const args = [bin, "worker", "--cluster", url, "--threads", "1"];
    children.push(...Array.from({ length: workers }, () => spawn(process.execPath, args)));
    await Promise.all(children.slice(1).map((worker) => untilItSays(worker, worker.stderr, "serves")));
    return await measure({ url, usage });
  } finally {
    for (const child of children) child.kill();
  }
}
