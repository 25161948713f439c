/** Splits a scene file into lines by path. It refuses any other kind of file, and an incomplete scene. */
import { printable, UserError } from "../../util/errors.js";
import { Line } from "./line.js";

const HEADER = /^#\d+\.\d+#\s+"(.*?)"\s+"(.*)"\s+%[01]+/s;
/** A scene has no end mark, but the desk writes the head amps last. */
const LAST_LINE = /^\s*\/headamp\/127\s+\S+\s+(?!OF?\s*$)\S/m;
const CUT_SHORT = "the scene is cut short: it ends here, and a whole one goes on to the end of /headamp/127";

const SAVE_A_SCENE = "Export a scene (.scn) from an X32 or M32.";
const X_AIR_PATHS = /^\/(lr|rtn|fxsend)\/|^\/headamp\/\d\d\s|^\/config\/chlink( +(ON|OFF)){8} *\n\//m;

/** Descriptions of files that have no scene header. The first pattern that matches is used. */
const OTHER_FILES: readonly (readonly [RegExp, string])[] = [
  [/^$/, "the file is empty"],
  [/^#\d+\.\d+#\s*\nshow\s/, "this is a show file, which only lists its scenes"],
  [/^#\d+\.\d+#\s+".*"\s+-?\d+\s+-?\d+/, "this is a snippet, which holds only a part of a mix"],
  [/^#\d+\.\d+#\s+\d+\s+"|^\/(config|preamp)\s/, "this is a channel, effect or routing preset"],
  [/^#[^\n]*$/, "the file is cut short in its first line"],
  [/^\{.*"(type"\s*:\s*"snapshot|ae_data)/s, "this is a snapshot from another console, a Wing"],
  [/^\//, "the header of an X32 scene is missing, so this is part of a scene or is from another console"],
];

export class Scene {
  readonly name: string;
  /** The note that the engineer saved with the scene. */
  readonly note: string;
  private readonly lines = new Map<string, Line>();
  private readonly endsAt: string;

  constructor(file: string, text: string) {
    const rows = text
      .split("\n")
      .map((row, index) => ({ row: row.trim(), location: `${file}:${index + 1}` }))
      .filter(({ row }) => row !== "");
    const [first = { row: "", location: `${file}:1` }, ...rest] = rows;
    const refuse = (cause: string): never => {
      throw new UserError(`${first.location}  ${cause}. ${SAVE_A_SCENE}`);
    };
    if (X_AIR_PATHS.test(text)) refuse("this scene is from another console, an X Air or M Air");
    const otherKind = (): string | undefined => OTHER_FILES.find(([pattern]) => pattern.test(text.trim()))?.[1];
    const [, name = "", note = ""] = HEADER.exec(first.row) ?? refuse(otherKind() ?? "this is not an X32 or M32 scene");
    this.name = printable(name).trim();
    this.note = printable(note).trim();
    this.endsAt = (rest.at(-1) ?? first).location;
    if (!LAST_LINE.test(text)) throw new UserError(`${this.endsAt}  ${CUT_SHORT}. Export or copy it again.`);
    for (const { row, location } of rest) if (!row.startsWith("#")) this.add(new Line(location, row));
  }

  /** Returns a line that only some firmware versions write. */
  optional(path: string): Line | undefined {
    return this.lines.get(path);
  }

  line(path: string): Line {
    const line = this.optional(path);
    if (!line) throw new UserError(`${this.endsAt}  the scene is incomplete: it ends without a line for ${path}.`);
    return line;
  }

  private add(line: Line): void {
    if (!line.path.startsWith("/")) line.fail("a line of a scene starts with a path, such as /ch/01/mix.");
    const earlier = this.optional(line.path);
    if (earlier) line.fail(`this is given twice, first at ${earlier.location}.`);
    this.lines.set(line.path, line);
  }
}
