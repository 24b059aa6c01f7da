// Keeps the user's work in the browser. Text goes to localStorage, whose writes are done before a reload can start.
// Tables may be far larger than it allows, and go to IndexedDB.
import { complain, messageOf } from "./notice.js";

const PREFIX = "plimsoll.";
const TABLES = "tables";

function warnUnsaved(error: unknown): void {
  complain(`This browser cannot keep your work, so download it before you leave. (${messageOf(error)})`);
}

/** Undefined removes the entry. */
export function save(key: string, value: unknown): void {
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch (error) {
    warnUnsaved(error);
  }
}

/** Undefined also where storage is forbidden: the first `save` says so. */
export function saved<Value>(key: string): Value | undefined {
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function savedKeys(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
  } catch {
    return [];
  }
}

/** Reports what other tabs save. */
export function onSavedElsewhere(listener: (key: string) => void): void {
  addEventListener("storage", ({ key }) => key?.startsWith(PREFIX) && listener(key.slice(PREFIX.length)));
}

/** `crypto.randomUUID` is missing on plain HTTP. */
export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

let database: Promise<IDBDatabase> | undefined;

async function transact<Value>(mode: IDBTransactionMode, ask: (store: IDBObjectStore) => IDBRequest): Promise<Value> {
  database ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("plimsoll", 1);
    request.onupgradeneeded = () => request.result.createObjectStore(TABLES);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  const transaction = (await database).transaction(TABLES, mode);
  const request = ask(transaction.objectStore(TABLES));
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve(request.result);
    transaction.onabort = () => reject(transaction.error);
  });
}

const contents = new Map<string, Blob>();

/** Returns the content's id. */
export async function saveContent(content: Blob): Promise<string> {
  const id = newId();
  contents.set(id, content);
  await transact("readwrite", (store) => store.put({ content, savedAt: Date.now() }, id)).catch(warnUnsaved);
  return id;
}

interface Entry {
  readonly content: Blob;
  readonly savedAt: number;
}

const entryOf = (id: string): Promise<Entry | undefined> => transact("readonly", (store) => store.get(id));

export async function savedContent(id: string): Promise<Blob | undefined> {
  const content = contents.get(id) ?? (await entryOf(id).catch(() => undefined))?.content;
  if (content) contents.set(id, content);
  return content;
}

/** In milliseconds. Another tab may have saved a table, and not yet the scenario that holds it. */
const GRACE = 10_000;

export async function forgetContentsBut(used: ReadonlySet<string>): Promise<void> {
  for (const id of await transact<string[]>("readonly", (store) => store.getAllKeys())) {
    if (used.has(id) || Date.now() - ((await entryOf(id))?.savedAt ?? 0) < GRACE) continue;
    await transact("readwrite", (store) => store.delete(id));
  }
}
