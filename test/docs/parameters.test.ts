/** docs/parameters.md is made from the declarations. `npm run docs` writes it again. */
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { EFFECTS } from "../../engine/effects/index.js";
import { BAND, CONSOLE, INSERT, PDC, SECTIONS, SEND, TRACK } from "../../engine/show/declarations.js";
import { formatQuantity } from "../../engine/show/units.js";
import { showOf } from "../rigs/mix.js";

function describeSpec(spec) {
  if (spec.kind === "list") return [`up to ${spec.max} [bands](#eq-band)`, "none"];
  if (spec.kind === "switch") return ["true, false", spec.default];
  if (spec.kind === "choice") return [spec.options.join(", "), spec.default];
  const joint = spec.step === spec.max - spec.min ? "or" : "to";
  return [
    `${formatQuantity(spec.min, "")} ${joint} ${formatQuantity(spec.max, spec.unit)}`,
    Number(spec.default.toPrecision(4)),
  ];
}

function section(title, prefix, declarations, about = "") {
  const rows = Object.entries(declarations).map(
    ([key, spec]) => `| \`${key}\` | ${[...describeSpec(spec), spec.about].join(" | ")} |`,
  );
  return [
    `## ${title}`,
    `${about} At \`${prefix}/\`.`.trim(),
    ["| Key | Range | Default | Meaning |", "|---|---|---|---|", ...rows].join("\n"),
  ].join("\n\n");
}

test("the parameter reference matches the declarations", async () => {
  const insert = "/tracks/ID/inserts/INSERT";
  const parts = [
    "# Parameters",
    "Each is a key in the [show file](shows.md) and an [address](osc.md). `npm run docs` makes this page from the source.",
    section("Console", "", CONSOLE),
    section("Compensation", "/pdc", PDC),
    section("Track", "/tracks/ID", TRACK),
    ...Object.entries(SECTIONS).map(([name, declarations]) =>
      section(`\`${name}\``, `/tracks/ID/${name}`, declarations),
    ),
    section("EQ band", "/tracks/ID/eq/N", BAND, "The responses are those of the Audio EQ Cookbook."),
    section("Send", "/tracks/ID/to/TARGET", SEND),
    section("Every insert", insert, INSERT),
    ...EFFECTS.map(({ type, about, parameters }) => section(`Insert \`${type}\``, insert, parameters, about)),
  ];
  await expect(`${parts.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/parameters.md");
});

test("every show in the manual is valid", () => {
  const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)].map((file) =>
    readFileSync(file, "utf8"),
  );
  const shows = pages
    .flatMap((page) => [...page.matchAll(/```yaml\n([^`]*tracks:[^`]*)```/g)])
    .map(([, text]) => showOf(text));
  expect(shows.length).toBeGreaterThan(2);
});
