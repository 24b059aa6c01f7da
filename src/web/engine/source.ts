// Reads a scenario and its tables as the command line reads them from disk.
import { dataFilesIn } from "../../io/data-file.js";
import { parseScenario } from "../../io/parse.js";
import type { Scenario } from "../../models/registry.js";
import type { Source } from "./protocol.js";
import { fileFor } from "./tables.js";

/** Workers have it, and the page's types do not. */
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

export const bytesOf = (blob: Blob): Uint8Array => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));

/** The paths of the tables, as the scenario writes them. None is read. */
export function pathsIn({ name, text }: Omit<Source, "tables">): string[] {
  const scenario = parseScenario(text, { file: name });
  const cases = scenario.stress?.file;
  return [...new Set([...dataFilesIn(scenario).map(({ path }) => path), ...(cases === undefined ? [] : [cases])])];
}

export function tableAt(path: string, { tables }: Source, named: readonly string[]): Source["tables"][number] {
  const given = tables.map((table) => table.path);
  return tables[given.indexOf(fileFor(path, given, named))]!;
}

export interface Loaded {
  readonly scenario: Scenario;
  /** The scenario first. It grows if a job reads more. */
  readonly inputs: { readonly path: string; readonly content: string | Uint8Array }[];
}

export function load(source: Source): Loaded {
  const named = pathsIn(source);
  const inputs: Loaded["inputs"] = [{ path: source.name, content: source.text }];
  function readFile(path: string): Uint8Array {
    const content = bytesOf(tableAt(path, source, named).content);
    inputs.push({ path, content });
    return content;
  }
  return { scenario: parseScenario(source.text, { file: source.name, readFile }), inputs };
}
