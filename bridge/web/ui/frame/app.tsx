/** The frame around the views. */
import { computed, effect } from "@preact/signals";
import type { VNode } from "preact";
import { Dialog } from "../controls/dialog.js";
import { isLive, ownMix, show } from "../state/engine.js";
import { isArmed } from "../state/learning.js";
import { viewName } from "../state/navigation.js";
import { Alignment } from "../views/alignment.js";
import { Latency } from "../views/latency/latency.js";
import { Mixer } from "../views/mixer/mixer.js";
import { Share } from "../views/share.js";
import { Show } from "../views/show/show.js";
import { Surfaces } from "../views/surfaces.js";
import { Track } from "../views/track/track.js";
import { LearnBanner, NoticeLine, Outage } from "./banners.js";
import { Alerts, Health, Title } from "./header.js";

const VIEWS = Object.entries({ Mixer, Track, Latency, Alignment, Show, Surfaces, Share }).map(([title, View]) => ({
  title,
  name: title.toLowerCase(),
  View,
}));

const current = computed(
  () => (ownMix.value === undefined && VIEWS.find(({ name }) => name === viewName.value)) || VIEWS[0],
);

effect(() => {
  document.title = [show.value.name, "Lockstep"].filter(Boolean).join(" · ");
});

/** The control that had the keyboard may have gone with the last view. */
function keepFocus(main: HTMLElement | null): void {
  queueMicrotask(() => document.activeElement === document.body && main?.focus());
}

export function App(): VNode {
  const { View = Mixer, title } = current.value ?? {};
  return (
    <>
      <header>
        <Title />
        <Alerts />
        <Health />
      </header>
      {ownMix.value === undefined && (
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <a key={view.name} href={`#${view.name}`} aria-current={view === current.value ? "page" : undefined}>
              {view.title}
            </a>
          ))}
        </nav>
      )}
      <LearnBanner />
      {/* Made anew when the connection comes or goes, so that nothing half typed or held is left to be sent late. */}
      <main
        key={`${title} ${isLive.value}`}
        ref={keepFocus}
        tabIndex={-1}
        aria-label={title}
        inert={!isLive.value}
        class={isArmed.value ? "learning" : undefined}
      >
        {show.value.tracks.length > 0 || ownMix.value !== undefined ? <View /> : null}
      </main>
      <Outage />
      <NoticeLine />
      <Dialog />
    </>
  );
}
