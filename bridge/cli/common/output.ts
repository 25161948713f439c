/** What the commands print. Results go to stdout; warnings and failures go to stderr. */
import { causeOf, UserError } from "../../../engine/remote.js";

export const note = (message: string): void => void process.stdout.write(`${message}\n`);
export const warn = (message: string): void => console.error(`warning: ${message}`);

export function reportFailure(error: unknown): void {
  if (process.env.LOCKSTEP_DEBUG) console.error(error);
  else if (error instanceof UserError) console.error(error.message);
  else console.error(`Lockstep failed unexpectedly: ${causeOf(error)}. LOCKSTEP_DEBUG=1 shows where.`);
}

/** A closed terminal or pipe must not end a show. */
export function ignoreClosedOutput(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
}

/** Calls `end` once all output has been written, so that it can exit without losing any. */
export function afterFlush(end: () => void): void {
  process.stdout.write("", () => process.stderr.write("", end));
}

/** Runs work that loads plug-ins, and then exits, even if they left timers. Their console output goes to stderr. */
export function runAndExit(work: () => void): void {
  globalThis.console = new console.Console(process.stderr);
  try {
    work();
  } finally {
    setImmediate(() => afterFlush(() => process.exit()));
  }
}

export const countText = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** The first row is the heading. A column of numbers is aligned to the right. */
export function formatTable(rows: readonly (readonly (string | number)[])[]): string {
  const columns = (rows[0] ?? []).map((_, column) => rows.map((row) => String(row[column] ?? "")));
  const padded = columns.map((cells) => {
    const width = Math.max(...cells.map((cell) => cell.length));
    const isNumeric = cells.slice(1).every((cell) => /^[\d.-]*$/.test(cell));
    return cells.map((cell) => (isNumeric ? cell.padStart(width) : cell.padEnd(width)));
  });
  const lines = rows.map((_, row) => padded.map((cells) => cells[row]).join("  "));
  return lines.map((line) => line.trimEnd()).join("\n");
}
