/** Everything about the selected track, beside its strip. */
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { KEY, SECTIONS, type TrackLayout } from "../../../../../engine/portable.js";
import { Card } from "../../controls/card.js";
import { Button } from "../../controls/inputs.js";
import { Reduction } from "../../controls/meters.js";
import { Parameter } from "../../controls/parameter.js";
import { titleOf } from "../../controls/words.js";
import { isOnAt, labelOf, show, trackOf } from "../../state/engine.js";
import { openTrack, selected } from "../../state/navigation.js";
import { askForTrack } from "../common/routing.js";
import { TrackStrip } from "../mixer/strips.js";
import { Equaliser } from "./eq.js";
import { Fields } from "./fields.js";
import { Chain } from "./inserts.js";
import { Patch } from "./patch.js";
import { Sends } from "./sends.js";

const DYNAMICS = [
  ["gate", "Gate"],
  ["comp", "Compressor"],
] as const;

function Cards({ track }: { track: TrackLayout }): VNode {
  const { id, keys, inserts } = track;
  const address = `/tracks/${id}`;
  return (
    <div class="cards">
      <Card title="Input">
        <div class="fields">
          {["trim", "polarity", "delay"].map((key) => (
            <Parameter key={key} address={`${address}/${key}`} label={titleOf(key)} />
          ))}
        </div>
        <div class="row head">
          <h3>High-pass</h3>
          <Parameter address={`${address}/hpf/on`} label="High-pass on" text="On" />
        </div>
        <Fields address={`${address}/hpf`} label="High-pass" declarations={SECTIONS.hpf} omitted={["on"]} />
      </Card>
      <Card title="EQ" look="double">
        <Equaliser address={`${address}/eq`} label="EQ" highPass={`${address}/hpf`} />
      </Card>
      {DYNAMICS.map(([key, title]) => (
        <Card
          key={key}
          title={title}
          look={isOnAt(`${address}/${key}/on`) ? "half" : "half bypassed"}
          tools={<Parameter address={`${address}/${key}/on`} label={`${title} on`} text="On" />}
        >
          <Fields
            address={`${address}/${key}`}
            label={title}
            declarations={{ ...SECTIONS[key], key: KEY }}
            texts={{ key: keys[key] }}
            omitted={["on"]}
            meter={<Reduction track={id} of={key} label={`${title} reduction`} />}
          />
        </Card>
      ))}
      <Card title="Inserts" look="wide">
        <Chain address={`${address}/inserts`} label={labelOf(id).name} chain={inserts} />
      </Card>
      <Sends track={track} />
      <Patch track={track} />
    </div>
  );
}

export function Track(): VNode {
  const label = selected.value;
  const track = label && trackOf(label.id);
  const picker = useRef<HTMLDivElement>(null);
  useLayoutEffect(
    () => picker.current?.querySelector("[aria-pressed=true]")?.scrollIntoView({ inline: "nearest", block: "nearest" }),
    [label?.id],
  );
  return (
    <div class="track" data-color={label?.color}>
      <div class="row picker" ref={picker}>
        {show.value.tracks.map(({ id, name, color }) => (
          <Button key={id} look="chip" color={color ?? "none"} isOn={id === label?.id} onPress={() => openTrack(id)}>
            {name}
          </Button>
        ))}
        <Button onPress={askForTrack}>Add track</Button>
      </div>
      {label && <TrackStrip key={`strip ${label.id}`} track={label} />}
      {track && <Cards key={track.id} track={track} />}
    </div>
  );
}
