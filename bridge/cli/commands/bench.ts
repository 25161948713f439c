/** `lockstep bench` */
import { type BlockTimes, cautionsOf, loadShow, Session, timeBlocks } from "../../../engine/index.js";
import { note, table, warn } from "../common/output.js";

/** The rest of a block is left to the driver, the system and bad luck. */
const COMFORTABLE_SHARE = 0.5;

function verdict({ medianUs, p999Us, budgetUs }: BlockTimes): string {
  if (p999Us < budgetUs * COMFORTABLE_SHARE) return "This machine can run the show.";
  if (medianUs < budgetUs * COMFORTABLE_SHARE)
    return "This machine can run the show, but some blocks are slow. Try a larger --block.";
  if (medianUs < budgetUs) return "This machine can barely run the show. Expect dropouts.";
  return "This machine cannot run the show.";
}

export function bench(show: string, { block, rate, json }: { block: number; rate: number; json?: boolean }): void {
  const tree = new Session(loadShow(show, rate), rate);
  for (const caution of cautionsOf(tree.show, rate)) warn(caution);
  const times = timeBlocks(tree, block);
  if (json) {
    note(JSON.stringify(times));
    return;
  }
  const row = (name: string, us: number): string[] => [name, us.toFixed(1), ((100 * us) / times.budgetUs).toFixed(1)];
  note(`A block of ${block} frames at ${rate} Hz lasts ${times.budgetUs.toFixed(0)} µs.\n`);
  note(
    table([
      ["Block", "µs", "% of real time"],
      row("median", times.medianUs),
      row("99.9th percentile", times.p999Us),
      row("worst", times.worstUs),
    ]),
  );
  note(`\n${verdict(times)}`);
}
