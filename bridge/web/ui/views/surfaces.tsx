/** The hardware that is attached, and what it has been taught. */
import type { VNode } from "preact";
import { capitalised } from "../../../../engine/portable.js";
import type { SurfaceState } from "../../../surfaces/status.js";
import { Card } from "../controls/card.js";
import { confirm } from "../controls/dialog.js";
import { Button } from "../controls/inputs.js";
import { placeName } from "../controls/words.js";
import { isArmed, roster } from "../state/learning.js";
import { send } from "../state/link.js";
import { isSelectionShared } from "../state/navigation.js";

function Surface({ surface: { label, isConnected, problem, waiting, learned } }: { surface: SurfaceState }): VNode {
  const forget = (control: string): void =>
    confirm(
      `Forget ${control}?`,
      "Forget",
      () => send({ type: "forget", surface: label, control }),
      "It goes back to what its profile says.",
    );
  return (
    <Card
      title={label}
      look="half surface"
      tools={<span class={`state ${isConnected ? "good" : "bad"}`}>{isConnected ? "Connected" : "Not connected"}</span>}
    >
      {problem && <p class="refusal">{capitalised(problem)}</p>}
      {isConnected && <h3>Awaiting takeover</h3>}
      {isConnected && waiting.length === 0 && <p class="dim">None of the controls that have been moved.</p>}
      {waiting.map(({ control, address, direction }) => (
        <div key={control} class="row line">
          <div class="spacer">
            <b>{control}</b>
            <small>{placeName(address)}</small>
          </div>
          <b class="doubt">
            {direction === "up" ? "↑" : "↓"} Move {direction}
          </b>
        </div>
      ))}
      {learned.length > 0 && <h3>Learned</h3>}
      {learned.map(({ control, address }) => (
        <div key={control} class="row line">
          <div class="spacer">
            <b>{control}</b>
            <small>{placeName(address)}</small>
          </div>
          <Button look="quiet" label={`Forget ${control}`} onPress={() => forget(control)}>
            Forget
          </Button>
        </div>
      ))}
    </Card>
  );
}

export function Surfaces(): VNode {
  const { surfaces = [], strangers = [] } = roster.value ?? {};
  const canLearn = surfaces.some(({ isConnected }) => isConnected);
  const learn = (): void => {
    isArmed.value = true;
    location.hash = "mixer";
  };
  const share = (): void => {
    isSelectionShared.value = !isSelectionShared.value;
  };
  const tools = (
    <>
      <Button
        isOn={isSelectionShared.value}
        about="Whether this page and the surfaces select tracks for each other"
        onPress={share}
      >
        Share selection
      </Button>
      <Button look="primary" isDisabled={!canLearn} onPress={learn}>
        Learn
      </Button>
    </>
  );
  return (
    <div class="cards">
      <Card title="Surfaces" look="wide" tools={tools}>
        <p class="dim">
          {surfaces.length > 0 ? (
            "To give a control other work, press Learn, touch a parameter in any view, and move the control."
          ) : (
            <>
              None is attached. Plug in a MIDI controller, or start the console with <code>--surface</code>.
            </>
          )}
        </p>
      </Card>
      {surfaces.map((surface) => (
        <Surface key={surface.label} surface={surface} />
      ))}
      {strangers.map((port) => (
        <Card
          key={port}
          title={port}
          look="half surface"
          tools={
            <Button label={`Use ${port}`} onPress={() => send({ type: "adopt", port })}>
              Use
            </Button>
          }
        >
          <p class="dim">No profile knows this MIDI port. Use makes an empty one, to learn its controls into.</p>
        </Card>
      ))}
    </div>
  );
}
