/** Learn: while it is armed, touching a parameter names it to the bridge, and does not move it. */
import { computed, signal } from "@preact/signals";
import { client, latest } from "./engine.js";
import { messagesOf, send } from "./link.js";

export const roster = latest(messagesOf("roster"));
export const isArmed = signal(false);
export const learning = computed(() => roster.value?.learning);

export function endLearning(): void {
  isArmed.value = false;
  if (learning.value !== undefined) send({ type: "learn" });
}

client.lost$.subscribe(endLearning);

/** Every control carries its address, so none of them needs to know of learning. */
function intercept(event: Event): void {
  const address = isArmed.value && (event.target as Element).closest<HTMLElement>("[data-address]")?.dataset.address;
  const key = event instanceof KeyboardEvent ? event.key : undefined;
  if (!address || key === "Tab") return;
  event.stopPropagation();
  event.preventDefault();
  if (key === "Escape") endLearning();
  else if (event.type === "click" || key === "Enter" || key === " ") send({ type: "learn", address });
}

for (const type of ["pointerdown", "click", "keydown"]) document.addEventListener(type, intercept, { capture: true });
