/**
 * JSON for a show's data. A map is written {"$": [[key, value], …]}, which keeps its order, and -inf is null.
 * Saved states hold this text, so the encoding cannot change.
 */

export const toJson = (value: unknown): string =>
  JSON.stringify(value, (_, item) => (item instanceof Map ? { $: [...item] } : item));

function revive(value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value ?? -Infinity;
  if (Array.isArray(value)) return value.map(revive);
  const record = value as Record<string, unknown>;
  if (record.$) {
    const map = new Map<string, unknown>();
    for (const entry of record.$ as [string, unknown][]) map.set(entry[0], revive(entry[1]));
    return map;
  }
  for (const key in record) if (typeof record[key] === "object") record[key] = revive(record[key]);
  return record;
}

export const fromJson = (text: string): unknown => revive(JSON.parse(text));
