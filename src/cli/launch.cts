#!/usr/bin/env node
/**
 * Starts the bundled command line from the bytecode that the build kept, since compiling takes longer than most
 * commands' work. Another release of Node finds no such file, and compiles as usual.
 */
import fs = require("node:fs");
import path = require("node:path");
import url = require("node:url");
import vm = require("node:vm");

const bundle = path.join(__dirname, "cli.js");
const cache = path.join(__dirname, `cli-${process.version}-${process.platform}-${process.arch}.cache`);
const source = fs.readFileSync(bundle);

/** V8 checks only the length of the source, so the file starts with the source that it was made from. */
function bytecode(): Buffer | undefined {
  const kept = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
  return kept?.subarray(0, source.length).equals(source) ? kept.subarray(source.length) : undefined;
}

// The build writes it in ASCII.
const script = new vm.Script(source.toString("latin1"), { filename: bundle, cachedData: bytecode() });

const launcher = {
  script,
  start: (): void =>
    script.runInThisContext()(require, url.pathToFileURL(bundle).href, (address: string) => import(address)),
  /** Keeps the bytecode of every function that has run so far. Only the build calls it. */
  keep: (): void => fs.writeFileSync(cache, Buffer.concat([source, script.createCachedData()])),
};
export = launcher;

if (require.main === module) launcher.start();
