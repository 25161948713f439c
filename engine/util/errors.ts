/** An error that the user can fix. They see only its message, with no stack trace. */
export class UserError extends Error {
  override readonly name = "UserError";
}

const SYSTEM_CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "a part of the path is not a folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk is full",
  EFBIG: "the file is larger than the system allows",
  EEXIST: "a file of that name is in the way",
  EADDRINUSE: "it is already in use",
  EADDRNOTAVAIL: "this machine has no such address",
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

/** The cause of an error in plain words. Common system error codes are translated. */
export function causeOf(error: unknown): string {
  return SYSTEM_CAUSES[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Runs `action`. Any error is thrown again as a UserError that starts with `prefix`, such as a file's path. */
export function prefixErrors<T>(prefix: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new UserError(`${prefix}: ${causeOf(error)}`);
  }
}

/** Runs `action`, and returns undefined if it throws. */
export function ignoreErrors<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Text from a user or a device, made safe for one line of a terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, " ");
}

/** Text made printable, shortened and put in quotes, for use in a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 80 ? `${text.slice(0, 80)}…` : text)}"`;
}
