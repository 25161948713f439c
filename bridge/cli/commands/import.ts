import { importScene } from "../../../engine/index.js";
import { createFile } from "../../profiles/new-file.js";
import { countText, note } from "../common/output.js";

export function importShow(file: string, { out }: { readonly out: string }): void {
  const { text, show, report } = importScene(file);
  createFile(out, text);
  note([`Wrote ${out}: ${countText(show.tracks.size, "track")}.`, ...report].join("\n"));
}
