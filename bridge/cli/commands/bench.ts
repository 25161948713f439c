import { type BlockTimes, insertWarnings, loadShow, Session, timeBlocks } from "../../../engine/index.js";
import { formatTable, note, warn } from "../common/output.js";

/** The share of a block's time that mixing may take. The rest is for the driver, the system and chance delays. */
const SAFE_LOAD = 0.5;

function verdict({ medianUs, p999Us, budgetUs }: BlockTimes): string {
  if (p999Us < budgetUs * SAFE_LOAD) return "This machine can run the show.";
  if (medianUs < budgetUs * SAFE_LOAD)
    return "This machine can run the show, but some blocks are slow. Try a larger --block.";
  if (medianUs < budgetUs) return "This machine can barely run the show. Expect dropouts.";
  return "This machine cannot run the show.";
}

export function bench(show: string, { block, rate, json }: { block: number; rate: number; json?: boolean }): void {
  const session = new Session(loadShow(show, rate), rate);
  for (const warning of insertWarnings(session.show, rate)) warn(warning);
  const times = timeBlocks(session, block);
  if (json) return void note(JSON.stringify(times));
  const row = (name: string, us: number): string[] => [name, us.toFixed(1), ((100 * us) / times.budgetUs).toFixed(1)];
  note(`A block of ${block} frames at ${rate} Hz lasts ${times.budgetUs.toFixed(0)} µs.`);
  note(`The strips are processed ${times.lanes} channels at a time.\n`);
  const rows = [row("median", times.medianUs), row("99.9th percentile", times.p999Us), row("worst", times.worstUs)];
  note(formatTable([["Block", "µs", "% of real time"], ...rows]));
  note(`\n${verdict(times)}`);
}
