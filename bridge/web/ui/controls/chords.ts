/** A browser makes no click of a tap while another finger is down, so a hand on a fader would deaden every button. */

/** If a browser does make one, it comes within this long. */
const ECHO_MS = 400;

interface Finger {
  readonly button: HTMLElement | null;
  hadCompany: boolean;
}

export function clickForChords(): void {
  const fingers = new Map<number, Finger>();
  const clickedAtMs = new WeakMap<Element, number>();
  const buttonAt = (target: EventTarget | null): HTMLElement | null =>
    target instanceof Element ? target.closest("button:enabled") : null;
  const on = (
    type: "pointerdown" | "pointerup" | "pointercancel" | "click",
    hear: (event: PointerEvent) => void,
  ): void => window.addEventListener(type, hear, { capture: true });

  on("pointerdown", ({ pointerId, pointerType, isPrimary, target }) => {
    if (pointerType !== "touch") return;
    const button = buttonAt(target);
    if (button) clickedAtMs.delete(button);
    if (isPrimary) fingers.clear();
    fingers.set(pointerId, { button, hadCompany: false });
    for (const finger of fingers.values()) finger.hadCompany ||= fingers.size > 1;
  });
  on("pointercancel", ({ pointerId }) => fingers.delete(pointerId));
  on("pointerup", ({ pointerId, clientX, clientY, timeStamp }) => {
    const { button, hadCompany } = fingers.get(pointerId) ?? {};
    fingers.delete(pointerId);
    if (!hadCompany || !button || button !== buttonAt(document.elementFromPoint(clientX, clientY))) return;
    clickedAtMs.set(button, timeStamp);
    button.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, detail: 1 }));
  });
  on("click", (event) => {
    const button = event.isTrusted && buttonAt(event.target);
    if (!button || event.timeStamp - (clickedAtMs.get(button) ?? -Infinity) > ECHO_MS) return;
    event.stopPropagation();
    event.preventDefault();
  });
}
