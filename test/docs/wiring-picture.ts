/** Draws a wiring: the board on the left, any chips in the middle, and the parts on the right. */
import { BOARDS } from "../../surface-config/index.js";

const ROW = 44;
const X = { board: 20, pins: 150, chip: 220, outputs: 450, part: 520, label: 700, edge: 960 };
/** More parts of a kind than this are drawn as one. */
const MAX_DRAWN = 4;

const text = (x, y, words, anchor = "start") => `<text x="${x}" y="${y + 5}" text-anchor="${anchor}">${words}</text>`;
const path = (steps) => `<path d="${steps}"/>`;
const box = (x, y, width, height) => `<rect x="${x}" y="${y}" width="${width}" height="${height}"/>`;
const ground = (x, y) => path(`M${x} ${y}v10m-9 0h18m-15 4h12m-9 4h6`);

/** The symbol for each kind of part. (x, y) is the end of the wire that leads to it. */
const SYMBOLS = {
  pot: (x, y) => [
    path(`M${x} ${y}v-14h75v12m-4 -6l4 6l4 -6M${x + 35} ${y + 4}h15m50 0h30`),
    box(x + 50, y - 2, 50, 12),
    text(x + 32, y + 4, "5V", "end"),
    ground(x + 130, y + 4),
  ],
  button: (x, y) => [path(`M${x} ${y}h55m0 -8h40m-20 0v-7m20 15h35`), ground(x + 130, y)],
  led: (x, y) => [
    box(x + 15, y - 6, 40, 12),
    path(`M${x} ${y}h15m40 0h25m0 -9v18l16 -9zm16 0v18m0 -9h34m-42 -11l7 -7m0 8l7 -7`),
    text(x + 35, y - 16, "1 kΩ", "middle"),
    ground(x + 130, y),
  ],
};
SYMBOLS.meter = SYMBOLS.led;

/** Runs of like connections, such as eight mutes, become one row. */
function rowsOf(connections) {
  const runs = [];
  const stem = ({ part }) => part.replace(/\d+/g, "");
  for (const connection of connections) {
    if (runs.length > 0 && stem(runs.at(-1)[0]) === stem(connection)) runs.at(-1).push(connection);
    else runs.push([connection]);
  }
  return runs.flatMap((run) => {
    if (run.length <= MAX_DRAWN)
      return run.map(({ pin, part, kind, does }) => ({
        pins: pin.name,
        part: /^f\d$/.test(part) ? `${part}: ${does}` : part.replace(", wiper", ""),
        kind,
      }));
    const [first, last] = [run[0], run.at(-1)];
    const part = [first, last].map((each) => each.part.replace(/, (wiper|segment \d)/, "")).join(" to ");
    return {
      pins: `${first.pin.name}–${last.pin.name.replace(/.*\./, "")}`,
      part: `${part} (× ${run.length})`,
      kind: first.kind,
    };
  });
}

export function pictureOf({ board, chips }, connections) {
  const shapes = [];
  let y = 70;
  const part = (fromX, { pins, part: name, kind }, rowY) =>
    shapes.push(
      text(fromX - 8, rowY, pins, "end"),
      path(`M${fromX} ${rowY}H${X.part}`),
      ...SYMBOLS[kind](X.part, rowY),
      text(X.label, rowY, name),
    );

  for (const row of rowsOf(connections.filter(({ pin, kind }) => !pin.chip && kind !== "chip"))) {
    part(X.pins, row, y);
    y += ROW;
  }
  for (const { name, type, count } of chips) {
    const inputs = connections.filter((each) => each.kind === "chip" && each.part.startsWith(`${name} `));
    const outputs = rowsOf(connections.filter(({ pin }) => pin.chip === name));
    const height = ROW * Math.max(inputs.length, outputs.length) + 16;
    shapes.push(
      box(X.chip, y - 10, X.outputs - X.chip, height),
      text((X.chip + X.outputs) / 2, y + 4, `${count ?? 1} × ${type}`, "middle"),
    );
    for (const [index, { pin, part: end }] of inputs.entries()) {
      const rowY = y + 30 + index * ROW;
      shapes.push(
        text(X.pins - 8, rowY, pin.name, "end"),
        path(`M${X.pins} ${rowY}H${X.chip}`),
        text(X.chip + 8, rowY, /(\w+) \(leg/.exec(end)[1]),
      );
    }
    for (const [index, row] of outputs.entries()) part(X.outputs, row, y + 30 + index * ROW);
    y += height + 20;
  }
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${X.edge} ${y + 10}" width="${X.edge}" role="img">`,
    `<title>The wiring of the ${BOARDS[board].title}</title>`,
    "<style>path, rect { fill: none; stroke: #222; stroke-width: 1.5 } text { font: 14px sans-serif; fill: #222 }</style>",
    '<rect width="100%" height="100%" style="fill: white; stroke: none"/>',
    box(X.board, 15, X.pins - X.board, y - 25),
    text((X.board + X.pins) / 2, 35, BOARDS[board].title, "middle"),
    ...shapes,
    "</svg>\n",
  ].join("\n");
}
