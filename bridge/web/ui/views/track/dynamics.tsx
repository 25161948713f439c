/** The transfer curve of a gate or a compressor, with a handle that drags its threshold. */
import type { VNode } from "preact";
import { clamp, SECTIONS } from "../../../../../engine/portable.js";
import type { Scale } from "../../controls/gestures.js";
import { type Mark, Plot, type Point, pathThrough, samplePoints } from "../../controls/plot.js";
import { Handle } from "./handle.js";
import { settingsAt } from "./read-settings.js";

const RANGE_DB = 80;
const POINTS = 160;
const DB_SCALE: Scale = { positionOf: (db) => 1 + db / RANGE_DB, valueAt: (position) => (position - 1) * RANGE_DB };
const MARKS = [-60, -40, -20].map((db): Mark => [DB_SCALE.positionOf(db), String(db)]);

const pointOf = (inDb: number, outDb: number): Point => [DB_SCALE.positionOf(inDb), DB_SCALE.positionOf(outDb)];

interface Transfer {
  readonly on: boolean;
  readonly points: readonly Point[];
  readonly corner: Point;
}

function gateTransfer(address: string): Transfer {
  const { on, threshold, range } = settingsAt(address, SECTIONS.gate.parameters.item);
  const lowestDb = SECTIONS.gate.parameters.item.threshold.min;
  const corner = pointOf(threshold, threshold);
  const closed = [pointOf(lowestDb, lowestDb - range), pointOf(threshold, threshold - range)];
  return { on, corner, points: [...closed, corner, [1, 1]] };
}

function compTransfer(address: string): Transfer {
  const { on, threshold, ratio, knee, makeup } = settingsAt(address, SECTIONS.comp.parameters.item);
  const outDb = (inDb: number): number => {
    const overDb = Math.max(inDb - threshold + knee / 2, 0);
    const inKneeDb = clamp(overDb, 0, knee);
    const bentDb = knee > 0 ? inKneeDb ** 2 / (2 * knee) : 0;
    return inDb + makeup - (1 - 1 / ratio) * (bentDb + overDb - inKneeDb);
  };
  return {
    on,
    corner: pointOf(threshold, outDb(threshold)),
    points: samplePoints(POINTS, (position) => DB_SCALE.positionOf(outDb(DB_SCALE.valueAt(position)))),
  };
}

export function DynamicsPlot({ address, label, of }: { address: string; label: string; of: "gate" | "comp" }): VNode {
  const { on, points, corner } = (of === "gate" ? gateTransfer : compTransfer)(address);
  return (
    <Plot
      label={`${label} curve`}
      look={`transfer ${on ? "" : "off"}`}
      xMarks={MARKS}
      yMarks={MARKS}
      paths={{ guide: "M0 1L1 0", curve: pathThrough(points) }}
    >
      <Handle
        label={`${label} threshold handle`}
        at={corner}
        across={{ ...DB_SCALE, address: `${address}/threshold` }}
        look={on ? "chosen" : "off"}
      />
    </Plot>
  );
}
