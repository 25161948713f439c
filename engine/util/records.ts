/** An object with the same keys, and each value converted. */
export const mapRecord = <R extends object, T>(
  record: R,
  convert: (value: R[keyof R], key: keyof R & string) => T,
): Record<keyof R, T> =>
  Object.fromEntries(
    Object.entries(record).map(([key, value]) => [key, convert(value, key as keyof R & string)]),
  ) as Record<keyof R, T>;
