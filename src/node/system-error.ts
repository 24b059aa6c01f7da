import { getSystemErrorMap } from "node:util";

/** Why a call to the file system failed, without Node's error code and the name of the call. */
export function reasonOf(error: unknown): string {
  const { code, errno = 0, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a folder";
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
