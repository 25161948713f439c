/** What interrupts the views. */
import type { VNode } from "preact";
import { capitalised } from "../../../../engine/portable.js";
import { Button } from "../controls/inputs.js";
import { placeName } from "../controls/words.js";
import { isLive, settingAt, status } from "../state/engine.js";
import { endLearning, isArmed, learning } from "../state/learning.js";
import { outage } from "../state/link.js";
import { notice } from "../state/notices.js";

const OUTAGES = {
  connecting: ["Connecting…", ""],
  lost: ["Connection lost", "Nothing here is live, and nothing that you touch is sent. Trying again…"],
  refused: ["This link is no longer valid", "Ask the engineer for a new one."],
  engine: ["The engine is not running", "There is no sound. Waiting for it to come back…"],
} as const;

export function Outage(): VNode | null {
  if (isLive.value) return null;
  const kind = outage.value ?? (status.value ? "connecting" : "engine");
  const [title, text] = OUTAGES[kind];
  return (
    <div class={`outage ${kind}`} role="alert">
      <div>
        <strong>{title}</strong>
        <p>{text}</p>
      </div>
    </div>
  );
}

function lessonOf(address: string | undefined): string {
  if (address === undefined) return "Touch a parameter, in any view. It will not move.";
  const isNumber = settingAt(address)?.spec.kind === "number";
  const deed = isNumber ? "Move a fader or knob half its way, or an encoder both ways, and let go" : "Press a button";
  return `${placeName(address)}: ${deed}. The surfaces do not mix meanwhile.`;
}

export function LearnBanner(): VNode | null {
  if (!isLive.value || (!isArmed.value && learning.value === undefined)) return null;
  return (
    <div class="lesson row" role="status">
      <b>Learn</b>
      <span>{lessonOf(learning.value)}</span>
      <Button onPress={endLearning}>Done</Button>
    </div>
  );
}

export function NoticeLine(): VNode {
  const shown = notice.value;
  return (
    <div class="notice" role="status">
      {shown && <p class={shown.kind}>{capitalised(shown.text)}</p>}
    </div>
  );
}
