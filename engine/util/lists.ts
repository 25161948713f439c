/** Splits a list into parts of `size` items. There is always at least one part, which may be empty. */
export const splitInto = <T>(items: readonly T[], size: number): T[][] =>
  Array.from({ length: Math.max(1, Math.ceil(items.length / size)) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
