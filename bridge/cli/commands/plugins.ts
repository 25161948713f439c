/** `lockstep plugins`: lists the effects and the plug-ins, with their parameters. */
import { type InsertKind, listInsertKinds, referenceRows } from "../../../engine/index.js";
import { printable, quoted, suggestion, UserError } from "../../../engine/remote.js";
import { formatTable, note, warn } from "../common/output.js";

/** If more files than this fail with the same cause, they share one line. */
const MAX_FILES_PER_CAUSE = 3;

function describe({ type, plugin, about, widths, inputs, outputs, parameters, presets }: InsertKind): string {
  const rows = referenceRows(parameters).map((row) => [row.key, row.range, row.default, row.about].map(printable));
  const details = [
    `Fits: ${widths.join(", ") || "no track"}${plugin === undefined ? "" : ` (${inputs} in, ${outputs} out)`}`,
    ...(presets.length > 0 ? [`Presets: ${presets.join(", ")}`] : []),
    ...(rows.length > 0 ? formatTable([["Key", "Range", "Default", "Meaning"], ...rows]).split("\n") : []),
  ];
  return [printable(`${plugin === undefined ? type : `${type} ${plugin}`}: ${about}`), ...details].join("\n  ");
}

/** Groups failures of the form `FILE: cause`. One cause, such as a missing package, may affect a hundred files. */
function groupByCause(failures: readonly string[]): string[] {
  const files = new Map<string, string[]>();
  for (const failure of failures) {
    const [file = "", cause = ""] = failure.split(/: (.*)/s);
    files.set(cause, [...(files.get(cause) ?? []), file]);
  }
  return [...files].flatMap(([cause, [first, ...others]]) =>
    others.length < MAX_FILES_PER_CAUSE
      ? [first, ...others].map((file) => `${file}: ${cause}`)
      : `${first} and ${others.length} more: ${cause}`,
  );
}

export function printPlugins(name: string | undefined, { json }: { json?: boolean }): void {
  const { kinds, failures } = listInsertKinds();
  for (const failure of groupByCause(failures)) warn(printable(failure));
  const isWanted = ({ type, plugin = type }: InsertKind): boolean =>
    [type, plugin].some((word) => word.toLowerCase().includes(name?.toLowerCase() ?? ""));
  const listed = kinds.filter(isWanted);
  if (name !== undefined && listed.length === 0) {
    const names = kinds.map(({ type, plugin = type }) => plugin);
    throw new UserError(`there is no effect or plug-in ${quoted(name)}.${suggestion(name, names)}`);
  }
  note(json ? JSON.stringify(listed, null, 2) : listed.map(describe).join("\n\n"));
}
