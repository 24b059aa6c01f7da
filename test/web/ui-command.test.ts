import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { serve } from "../../src/node/serve.js";
import { cli } from "./support.js";

it("serves the app on 127.0.0.1, says when its port is taken, and stops on Ctrl-C", async () => {
  const child = spawn(process.execPath, ["dist/bin/plimsoll.js", "ui", "--port", "0"]);
  onTestFinished(() => void child.kill("SIGKILL"));
  const url = new URL(String(await once(child.stdout, "data")).trim());
  expect(url.hostname).toBe("127.0.0.1");
  expect(await (await fetch(url)).text()).toBe(readFileSync("dist/app/index.html", "utf8"));
  expect(await (await fetch(new URL("LICENSES.txt", url))).text()).toContain("preact");

  const stderr = expect.stringContaining(`Port ${url.port} on 127.0.0.1 is taken`);
  expect(await cli(["ui", "--port", url.port])).toMatchObject({ code: 1, stderr });
  child.kill("SIGINT");
  expect((await once(child, "exit"))[0]).toBe(0);
});

it.each(["65536", "80.5", "http"])("refuses the port %s", async (port) => {
  expect(await cli(["ui", "--port", port])).toMatchObject({ code: 2, stderr: expect.stringContaining("0 to 65535") });
});

it("serves nothing outside its folder", async () => {
  const root = mkdtempSync(join(tmpdir(), "plimsoll-ui-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const [folder, outside] = [join(root, "app"), join(root, "outside.txt")];
  mkdirSync(folder);
  writeFileSync(join(folder, "index.html"), "inside");
  writeFileSync(outside, "outside");
  symlinkSync(outside, join(folder, "link.txt"));
  const site = await serve(folder, 0);
  onTestFinished(site.close);

  // Unlike fetch, this sends a path as it is written.
  const status = (path: string) =>
    new Promise((resolve) => get(site.url, { path }, (response) => resolve(response.resume().statusCode)));
  expect(await status("/?a=1")).toBe(200);
  for (const path of [
    "/../outside.txt",
    "/%2e%2e/outside.txt",
    "/..%5coutside.txt",
    `/${outside}`,
    "/link.txt",
    "/%",
  ]) {
    expect(await status(path), path).toBe(404);
  }
  expect((await fetch(site.url, { method: "POST" })).status).toBe(405);
});
