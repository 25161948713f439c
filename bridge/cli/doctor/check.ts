/** The result of one of the doctor's checks. `--json` prints these keys. */
export interface Check {
  readonly name: string;
  readonly ok: boolean;
  /** What was found, a line each. */
  readonly found: readonly string[];
  /** What the user should do. A check that has passed has a cure only if an optional part is missing. */
  readonly cure?: string;
}

export const passed = (name: string, ...found: string[]): Check => ({ name, ok: true, found });

export const failed = (name: string, cure: string, ...found: string[]): Check => ({ name, ok: false, found, cure });

/** Makes a failed check from one of our error messages, whose first sentence is the cause and the rest the cure. */
export function failedWith(name: string, message: string): Check {
  const [, cause = message, cure = "Check its cable, and try again."] = /^(.+?\.) ([A-Z].*)$/s.exec(message) ?? [];
  return failed(name, cure, cause);
}
