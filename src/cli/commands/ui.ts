import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { serve } from "../../node/serve.js";

/** From dist/bin, where the command line is bundled. */
const FOLDER = fileURLToPath(new URL("../app", import.meta.url));

export async function uiCommand({ port }: { readonly port: number }): Promise<void> {
  const site = await serve(FOLDER, port);
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  process.stdout.write(`${site.url}\n`);
  console.error(`Open that address in a browser. Ctrl-C stops the server.\nTo host the app elsewhere, copy ${FOLDER}.`);
  await stopped;
  await site.close();
}
