import type { ComponentChildren, VNode } from "preact";
import type { TrackLabel } from "../../../../../engine/portable.js";
import { Button } from "../../controls/inputs.js";
import { Meter } from "../../controls/meters.js";
import { Parameter } from "../../controls/parameter.js";
import { Bar, Fader, LevelReadout } from "../../controls/sliders.js";
import { isOnAt, labelOf, restrictedMix, settingAt } from "../../state/engine.js";
import { openTrack } from "../../state/navigation.js";
import { askForGroup, membersOf } from "../common/groups.js";
import { addSend, downstreamOf } from "../common/routing.js";

interface StripProps {
  readonly owner: TrackLabel;
  readonly look?: string;
  readonly onNamePress?: () => void;
  readonly top?: ComponentChildren;
  /** The fader's address, and the words that follow the owner's name in its label. */
  readonly level?: readonly [address: string, noun: string];
  readonly meter?: ComponentChildren;
  /** Shown in place of the fader if there is no `level`. */
  readonly placeholder?: ComponentChildren;
  readonly children?: ComponentChildren;
}

function Strip({ owner, look = "", onNamePress, top, level, meter, placeholder, children }: StripProps): VNode {
  const { name, color } = owner;
  const fader = level && { address: level[0], label: `${name} ${level[1]}` };
  return (
    <section class={`strip ${look}`} aria-label={name} data-color={color}>
      {onNamePress ? (
        <Button look="name" label={`Open ${name}`} about={name} onPress={onNamePress}>
          <span>{name}</span>
        </Button>
      ) : (
        <div class="name">
          <span>{name}</span>
        </div>
      )}
      <div class="top">{top}</div>
      {fader ? <LevelReadout {...fader} /> : <div class="level" />}
      <div class="throw">
        {fader ? <Fader {...fader} /> : <div class="vacant">{placeholder}</div>}
        {meter}
      </div>
      <div class="keys">{children}</div>
    </section>
  );
}

function MuteAndSolo({ address, name }: { address: string; name: string }): VNode {
  const isSilenced = isOnAt(`${address}/silenced`);
  return (
    <>
      <Parameter
        address={`${address}/mute`}
        label={`${name} mute`}
        text={isSilenced ? "Group" : "Mute"}
        look={isSilenced ? "mute silenced" : "mute"}
      />
      <Parameter address={`${address}/solo`} label={`${name} solo`} text="Solo" look="solo" />
    </>
  );
}

const commonProps = (track: TrackLabel): StripProps => ({
  owner: track,
  onNamePress: restrictedMix.value === undefined ? () => openTrack(track.id) : undefined,
  meter: <Meter track={track.id} label={`${track.name} meter`} />,
});

export function TrackStrip({ track, look }: { track: TrackLabel; look?: string }): VNode {
  const address = `/tracks/${track.id}`;
  const pan = <Bar address={`${address}/pan`} label={`${track.name} pan`} />;
  return (
    <Strip {...commonProps(track)} look={look} top={pan} level={[`${address}/fader`, "fader"]}>
      {restrictedMix.value === undefined ? (
        <MuteAndSolo address={address} name={track.name} />
      ) : (
        isOnAt(`${address}/mute`) && <b class="refusal">Muted</b>
      )}
    </Strip>
  );
}

export function SendStrip({ track, mix }: { track: TrackLabel; mix: string }): VNode {
  const address = `/tracks/${track.id}/to/${mix}`;
  const noun = `send to ${labelOf(mix).name}`;
  const top = restrictedMix.value === undefined && <span class="dim">→ {labelOf(mix).name}</span>;
  if (!settingAt(`${address}/level`)) {
    const add = (
      <Button look="add" label={`Add ${track.name} ${noun}`} onPress={() => addSend(track.id, mix)}>
        Add
      </Button>
    );
    return <Strip {...commonProps(track)} placeholder={!downstreamOf(mix).has(track.id) && add} />;
  }
  return (
    <Strip {...commonProps(track)} look="send" top={top} level={[`${address}/level`, noun]}>
      <Parameter address={`${address}/on`} label={`${track.name} ${noun} on`} text="On" />
    </Strip>
  );
}

export function DcaStrip({ dca }: { dca: TrackLabel }): VNode {
  const address = `/dcas/${dca.id}`;
  const count = membersOf("dcas", dca.id).length;
  const top = (
    <span class="dim">
      {count} {count === 1 ? "track" : "tracks"}
    </span>
  );
  return (
    <Strip owner={dca} onNamePress={() => askForGroup("dcas", dca)} top={top} level={[`${address}/fader`, "DCA fader"]}>
      <MuteAndSolo address={address} name={`${dca.name} DCA`} />
    </Strip>
  );
}
