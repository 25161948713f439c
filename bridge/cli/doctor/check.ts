/** The result of one of the doctor's checks. `--json` prints these keys. */
export interface Check {
  readonly name: string;
  readonly ok: boolean;
  /** What was found, a line each. */
  readonly found: readonly string[];
  /** What the user should do. A check that has passed has a cure only if an optional part is missing. */
  readonly cure?: string;
}

export const has = (name: string, ...found: string[]): Check => ({ name, ok: true, found });

export const lacks = (name: string, cure: string, ...found: string[]): Check => ({ name, ok: false, found, cure });

/** Makes a failed check from one of our error messages, whose first sentence is the cause and the rest the cure. */
export function failed(name: string, message: string): Check {
  const [, cause = message, cure = "Check its cable, and try again."] = /^(.+?\.) ([A-Z].*)$/s.exec(message) ?? [];
  return lacks(name, cure, cause);
}
