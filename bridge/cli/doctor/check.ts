/** One thing that a show needs of a machine. */
export interface Check {
  readonly name: string;
  readonly ok: boolean;
  /** What was found, a line each. */
  readonly found: readonly string[];
  /** What to do about it. A check that has passed has one only for a part that is optional. */
  readonly cure?: string;
}

export const has = (name: string, ...found: string[]): Check => ({ name, ok: true, found });

export const lacks = (name: string, cure: string, ...found: string[]): Check => ({ name, ok: false, found, cure });

/** The product's own errors are a cause, and then its cure. */
export function failed(name: string, message: string): Check {
  const [, cause = message, cure = "Check its cable, and try again."] = /^(.+?\.) ([A-Z].*)$/s.exec(message) ?? [];
  return lacks(name, cure, cause);
}
