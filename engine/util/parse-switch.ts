const WORDS = new Map([
  ...["true", "on", "yes", "1"].map((word) => [word, true] as const),
  ...["false", "off", "no", "0"].map((word) => [word, false] as const),
]);

/** Parses true/false, on/off, yes/no or 1/0. Any other text gives undefined. */
export function parseSwitch(text: string): boolean | undefined {
  return WORDS.get(text.trim().toLowerCase());
}
