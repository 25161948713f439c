/** Everything about the selected track, beside its strip. */
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { KEY, SECTION_LIST, type Section, type SectionName, type TrackLayout } from "../../../../../engine/portable.js";
import { Card } from "../../controls/card.js";
import { titleOf } from "../../controls/format.js";
import { Button } from "../../controls/inputs.js";
import { ReductionMeter } from "../../controls/meters.js";
import { Parameter } from "../../controls/parameter.js";
import { isOnAt, labelOf, show, trackOf } from "../../state/engine.js";
import { openTrack, selectedTrack } from "../../state/navigation.js";
import { askForTrack } from "../common/routing.js";
import { TrackStrip } from "../mixer/strips.js";
import { Equaliser } from "./eq.js";
import { Fields } from "./fields.js";
import { Chain } from "./inserts.js";
import { PatchCard } from "./patch.js";
import { SendsCard } from "./sends.js";

/** A section that is on the surfaces' track page goes in the input card. Any other section has a card of its own. */
function SectionPanel({ track, name, section }: { track: TrackLayout; name: SectionName; section: Section }): VNode {
  const { title, page, parameters, dynamics } = section;
  const address = `/tracks/${track.id}/${name}`;
  if (parameters.kind === "list") {
    return (
      <Card title={title} look="double">
        <Equaliser address={address} label={title} highPass={`/tracks/${track.id}/hpf`} />
      </Card>
    );
  }
  const onSwitch = <Parameter address={`${address}/on`} label={`${title} on`} text="On" />;
  const fields = (
    <Fields
      address={address}
      label={title}
      declarations={{ ...parameters.item, ...(dynamics && { key: KEY }) }}
      texts={{ key: track.keys[name] }}
      omitted={["on"]}
      meter={dynamics && <ReductionMeter track={track.id} of={name} label={`${title} reduction`} />}
    />
  );
  return page === "track" ? (
    <>
      <div class="row head">
        <h3>{title}</h3>
        {onSwitch}
      </div>
      {fields}
    </>
  ) : (
    <Card title={title} look={isOnAt(`${address}/on`) ? "half" : "half bypassed"} tools={onSwitch}>
      {fields}
    </Card>
  );
}

function Cards({ track }: { track: TrackLayout }): VNode {
  const { id, inserts } = track;
  const address = `/tracks/${id}`;
  const panelsOn = (page: Section["page"]): VNode[] =>
    SECTION_LIST.filter(([, section]) => section.page === page).map(([name, section]) => (
      <SectionPanel key={name} track={track} name={name} section={section} />
    ));
  return (
    <div class="cards">
      <Card title="Input">
        <div class="fields">
          {["trim", "polarity", "delay"].map((key) => (
            <Parameter key={key} address={`${address}/${key}`} label={titleOf(key)} />
          ))}
        </div>
        {panelsOn("track")}
      </Card>
      {panelsOn("eq")}
      {panelsOn("dynamics")}
      <Card title="Inserts" look="wide">
        <Chain address={`${address}/inserts`} label={labelOf(id).name} chain={inserts} />
      </Card>
      <SendsCard track={track} />
      <PatchCard track={track} />
    </div>
  );
}

export function Track(): VNode {
  const label = selectedTrack.value;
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
