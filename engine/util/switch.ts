const WORDS = new Map([
  ...["true", "on", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "off", "no", "0"].map((word) => [word, false] as const),
]);

/** A switch as people write it, or undefined. */
export function parseSwitch(text: string): boolean | undefined {
  return WORDS.get(text.trim().toLowerCase());
}
