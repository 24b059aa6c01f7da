/** Real Chromium, with and without WebGPU. */
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, describe, it } from "vitest";

export interface BrowserTarget {
  readonly label: string;
  /** Whether pages get an adapter. It is SwiftShader, which `gpu` accepts and `auto` passes over. */
  readonly webgpu: boolean;
}

export const withWebGpu: BrowserTarget = { label: "Chromium with WebGPU", webgpu: true };
export const withoutWebGpu: BrowserTarget = { label: "Chromium without WebGPU", webgpu: false };

export interface Visit {
  readonly page: Page;
  /** Errors on the console, uncaught exceptions, and requests to another origin. It should stay empty. */
  readonly faults: string[];
}

const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

export function launch({ webgpu }: BrowserTarget): Promise<Browser> {
  const quiet = ["--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"];
  const graphics = webgpu ? ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"] : ["--disable-gpu"];
  return chromium.launch({ executablePath, args: [...quiet, ...graphics] });
}

/** Opens an address in a page with storage of its own. WebGPU needs the host to be 127.0.0.1 or localhost. */
export async function visit(
  browser: Browser,
  url: string,
  options?: Parameters<Browser["newPage"]>[0],
): Promise<Visit> {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    const { protocol, origin } = new URL(request.url());
    if (/^https?:/.test(protocol) && origin !== new URL(url).origin) faults.push(`A request for ${request.url()}`);
  });
  await page.goto(url);
  return { page, faults };
}

type Open = (url: string, options?: Parameters<typeof visit>[2]) => Promise<Visit>;

/** One browser serves each target's suite. A missing one is skipped with a warning, and is a failure under CI=true. */
export function describeEachBrowser(
  suite: (open: Open, target: BrowserTarget) => void,
  targets: readonly BrowserTarget[] = [withoutWebGpu, withWebGpu],
): void {
  for (const target of targets) {
    describe(target.label, () => {
      if (executablePath === undefined) {
        const missing = "Chromium is missing. On Debian: apt-get install chromium.";
        const required = process.env.CI === "true";
        // Written directly, because some reporters hide the console of a file that passes.
        if (!required) process.stderr.write(`\nWARNING: tests skipped. ${missing}\n`);
        it.runIf(required)("has its browser", () => Promise.reject(new Error(missing)));
        return;
      }
      let browser: Promise<Browser> | undefined;
      afterAll(async () => (await browser)?.close());
      suite(async (url, options) => {
        browser ??= launch(target);
        return visit(await browser, url, options);
      }, target);
    });
  }
}
