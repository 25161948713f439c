/** Recording the inputs, and playing files into them. */
import type { VNode } from "preact";
import { Card } from "../../controls/card.js";
import { ask, confirm } from "../../controls/dialog.js";
import { Button, TextInput } from "../../controls/inputs.js";
import { Parameter } from "../../controls/parameter.js";
import { clock } from "../../controls/words.js";
import { isOnAt, layout, numberAt, request, set } from "../../state/engine.js";

const SKIP_SECONDS = 10;

const Lacking = ({ flag }: { flag: string }): VNode => (
  <p class="dim">
    Start the console with <code>{flag}</code> for this.
  </p>
);

export function Recording(): VNode {
  if (!layout.value?.canRecord)
    return (
      <Card title="Record">
        <Lacking flag="--record DIR" />
      </Card>
    );
  const isOn = isOnAt("/record/on");
  const onPress = (): unknown =>
    isOn ? confirm("End this take?", "Stop", () => request("/record/on", false)) : request("/record/on", true);
  return (
    <Card title="Record">
      <div class="row">
        <b class="figure">{clock(numberAt("/record/seconds"))}</b>
        <span class="dim spacer">Take {numberAt("/record/take")}</span>
        <Button look="mute" address="/record/on" isOn={isOn} onPress={onPress}>
          Record
        </Button>
      </div>
    </Card>
  );
}

/** In seconds, or as the clock shows it. */
const askForPlace = (): void =>
  ask({
    title: "Go to a place in the files",
    verb: "Go",
    fields: <TextInput label="Time" name="time" hint="1:30" />,
    submit({ text }) {
      const parts = text("time").trim().replace(",", ".").split(":");
      const seconds = parts.reduce((sum, part) => 60 * sum + Number(part || Number.NaN), 0);
      return request("/play/seek", Number.isNaN(seconds) ? text("time") : seconds);
    },
  });

export function Playing(): VNode {
  if (!layout.value?.canPlay)
    return (
      <Card title="Play">
        <Lacking flag="--play DIR" />
      </Card>
    );
  const [position = 0, length = 0, from = 0, to = 0] = ["position", "length", "from", "to"].map((key) =>
    numberAt(`/play/${key}`),
  );
  const seek = (seconds: number) => (): void => set("/play/seek", Math.min(Math.max(seconds, 0), length));
  return (
    <Card title="Play">
      <div class="row">
        <b class="figure">{clock(position)}</b>
        <span class="dim spacer">of {clock(length)}</span>
        <Parameter address="/play/on" label="Play" />
      </div>
      <progress aria-label="Position" value={position} max={length} />
      <div class="row fill">
        <Button label="Go to the start" onPress={seek(0)}>
          Start
        </Button>
        <Button label={`Back ${SKIP_SECONDS} seconds`} onPress={seek(position - SKIP_SECONDS)}>
          −{SKIP_SECONDS} s
        </Button>
        <Button label={`Forward ${SKIP_SECONDS} seconds`} onPress={seek(position + SKIP_SECONDS)}>
          +{SKIP_SECONDS} s
        </Button>
        <Button onPress={askForPlace}>Go to</Button>
      </div>
      <div class="row fill">
        <Parameter address="/play/loop" label="Loop" />
        <Button about="Starts the loop here" onPress={() => set("/play/from", position)}>
          From {clock(from)}
        </Button>
        <Button about="Ends the loop here, or again at the end" onPress={() => set("/play/to", to ? 0 : position)}>
          To {to ? clock(to) : "end"}
        </Button>
      </div>
      <Parameter address="/play/source" label="Tracks hear" />
    </Card>
  );
}
