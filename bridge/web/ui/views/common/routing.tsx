/** Adds tracks and sends. Each starts silent, so that the audience hears no sudden change. */
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { MAIN, type TrackLabel } from "../../../../../engine/portable.js";
import { openDialog } from "../../controls/dialog.js";
import { COLOR_OPTIONS, Select, storeIn, TextInput } from "../../controls/inputs.js";
import { edit, newId, parseChannels, requireText } from "../../state/edits.js";
import { layout, show, trackOf } from "../../state/engine.js";
import { openTrack } from "../../state/navigation.js";

const SILENT = "-inf";

export const mainId = (): string | undefined => layout.value?.main;

/** The tracks that act as mixes: those that receive a send, and those that have no input. */
export function mixLabels(): TrackLabel[] {
  const tracks = layout.value?.tracks ?? [];
  const receivers = new Set(tracks.flatMap(({ sends }) => sends.map(({ to }) => to)));
  const mixes = new Set(tracks.filter(({ id, input }) => input.length === 0 || receivers.has(id)).map(({ id }) => id));
  return show.value.tracks.filter(({ id }) => mixes.has(id));
}

/** The mix and every track that it reaches by sends. A send from any of them to the mix would make a loop. */
export function downstreamOf(mix: string): Set<string> {
  const found = new Set([mix]);
  for (const id of found) for (const { to } of trackOf(id)?.sends ?? []) found.add(to);
  return found;
}

/** A send to a monitor mix is pre-fader, so that the house's faders do not change that mix. */
export function addSend(from: string, to: string): Promise<void> {
  const isMonitor = to !== mainId() && !!trackOf(to)?.output.length;
  return edit("add", `/tracks/${from}/to/${to}`, { level: SILENT, tap: isMonitor ? "pre" : "post" });
}

const KINDS = [
  ["channel", "Channel, from an input"],
  ["bus", "Group or effect return"],
  ["monitor", "Monitor mix, to an output"],
  ["main", "Main mix, to the house"],
] as const;

function nextFree(side: "input" | "output"): string {
  const { tracks = [], cueOutput = [] } = layout.value ?? {};
  return String(Math.max(0, ...tracks.flatMap((track) => track[side]), ...(side === "output" ? cueOutput : [])) + 1);
}

function TrackFields(): VNode {
  const kind = useSignal("channel");
  return (
    <>
      <TextInput label="Name" name="name" />
      <Select
        label="Kind"
        name="kind"
        value={kind.value}
        options={KINDS.filter(([each]) => each !== "main" || mainId() === undefined)}
        commit={storeIn(kind)}
      />
      {kind.value === "channel" && (
        <TextInput label="Input, or two for stereo" name="input" value={nextFree("input")} />
      )}
      {["monitor", "main"].includes(kind.value) && (
        <TextInput
          label="Output, or two for stereo"
          name="output"
          value={kind.value === "main" ? "1, 2" : nextFree("output")}
        />
      )}
      <Select label="Colour" name="color" options={COLOR_OPTIONS} />
    </>
  );
}

export function askForTrack(): void {
  openDialog({
    title: "Add a track",
    text: "It starts with its fader down. One with an output gets a limiter.",
    submitText: "Add",
    fields: <TrackFields />,
    async submit({ text }) {
      const name = requireText(text("name"), "a name");
      const id = text("kind") === "main" ? MAIN : newId(name, "track", show.value.tracks);
      const to = [mainId() ?? []].flat();
      const inserts = [{ type: "limiter" }];
      const routingByKind = {
        channel: { input: parseChannels(text("input")), to },
        bus: { stereo: true, to },
        monitor: { output: parseChannels(text("output")), delayGroup: "stage", inserts },
        main: { output: parseChannels(text("output")), inserts },
      };
      const color = text("color") || undefined;
      const routing = routingByKind[text("kind") as keyof typeof routingByKind];
      await edit("add", `/tracks/${id}`, { name, color, fader: SILENT, ...routing });
      openTrack(id);
    },
  });
}
