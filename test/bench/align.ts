/** `npm run bench:align [SEED]`: how often the estimator is right on real recordings, beside the paper's method. */
import { existsSync } from "node:fs";
import { formatTable } from "../../bridge/cli/common/output.js";
import { isAnswer, offsetsAgree } from "../../engine/estimator/reading.js";
import { estimate } from "../rigs/audio/microphones.js";
import { SAMPLE_DATA } from "../rigs/audio/sample-data.js";
import { paperEstimate } from "./paper-alignment.js";
import { printTable } from "./tools.js";

const RANGE_MS = 48;
/** The largest offset that the paper claims to find. */
const PAPER_RANGE_MS = 5;

if (!existsSync(SAMPLE_DATA)) {
  console.error(
    `${SAMPLE_DATA}: the benchmark needs the recordings that docs/testing.md lists. Set LOCKSTEP_TEST_DATA.`,
  );
  process.exit(1);
}
const { CONDITIONS, cabinetPairs, realPairs, sourcePairs } = await import("./align-cases.js");
const firstSeed = Number(process.argv[2] ?? 1);
const misses = [];

const isRight = ({ truth, tolerance }, reading) =>
  truth ? isAnswer(reading) && offsetsAgree(reading, truth, tolerance) : !isAnswer(reading);
const paperScore = (pairs) => pairs.filter((pair) => isRight(pair, paperEstimate(pair.reference, pair.channel))).length;
const formatReading = (reading) =>
  isAnswer(reading)
    ? `${reading.offsetFrames.toFixed(2)}${reading.inverted ? " inverted" : ""}`
    : (reading ?? "nothing");

function row(name, target, pairs, nearPairs) {
  const missed = pairs
    .map((pair) => ({ pair, reading: estimate(pair.reference, pair.channel, { rateHz: pair.rate }) }))
    .filter(({ pair, reading }) => !isRight(pair, reading));
  misses.push(
    ...missed.map(({ pair, reading }) => [name, pair.name, formatReading(pair.truth), formatReading(reading)]),
  );
  const wrong = missed.filter(({ reading }) => isAnswer(reading)).length;
  const near = nearPairs ? paperScore(nearPairs) : "";
  return [name, pairs.length, target ?? "", pairs.length - missed.length, wrong, paperScore(pairs), near];
}

function print(title, rows) {
  const heading = [title, "Of", "Target", "Right", "Wrong", "Paper", `Paper, ±${PAPER_RANGE_MS} ms`];
  printTable([heading, ...rows]);
}

const conditionRow = (condition) => {
  const seed = 100 * firstSeed + CONDITIONS.indexOf(condition);
  const [pairs, nearPairs] = [RANGE_MS, PAPER_RANGE_MS].map((rangeMs) => sourcePairs(condition, seed, rangeMs));
  return row(condition.name, condition.target, pairs, nearPairs);
};

const main = CONDITIONS.filter(({ target }) => target).map(conditionRow);
print("Second microphone", main);
console.log(`Confidently wrong in all: ${main.reduce((sum, [, , , , wrong]) => sum + wrong, 0)} (at most 1)\n`);

const [cabinets, nearCabinets] = [RANGE_MS, PAPER_RANGE_MS].map((rangeMs) => cabinetPairs(firstSeed, rangeMs));
print("The paper's limits", [
  ...CONDITIONS.filter(({ target }) => !target).map(conditionRow),
  row("saturated guitar through a cabinet, within 2", undefined, cabinets, nearCabinets),
]);

const drumRow = (noiseDb, bleedDb) => {
  const pairs = realPairs(firstSeed, true, noiseDb, bleedDb);
  return row(`drums, noise at ${noiseDb} dB and bleed at ${bleedDb} dB`, Math.ceil(0.8 * pairs.length), pairs);
};
print("Real microphones", [
  drumRow(-70, -50),
  drumRow(-60, -40),
  drumRow(-50, -30),
  row("speech on an array", undefined, realPairs(firstSeed, false, -Infinity, -Infinity)),
]);
if (misses.length > 0) console.log(formatTable([["Missed", "Source", "Truth", "Said"], ...misses]));
