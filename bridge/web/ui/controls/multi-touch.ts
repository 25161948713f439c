/** Makes buttons work while a finger is on a fader: a browser sends no click for a tap while another finger is down. */

/** If a browser does send its own click, that click comes within this time, and is ignored. */
const NATIVE_CLICK_MS = 400;

export function enableMultiTouchClicks(): void {
  const fingers = new Map<number, { readonly button: HTMLElement | null; wasMultiTouch: boolean }>();
  const clickedAtMs = new WeakMap<Element, number>();
  const buttonAt = (target: EventTarget | null): HTMLElement | null =>
    target instanceof Element ? target.closest("button:enabled") : null;
  const on = (type: `pointer${"down" | "up" | "cancel"}` | "click", listener: (event: PointerEvent) => void): void =>
    window.addEventListener(type, listener, { capture: true });

  on("pointerdown", ({ pointerId, pointerType, isPrimary, target }) => {
    if (pointerType !== "touch") return;
    const button = buttonAt(target);
    if (button) clickedAtMs.delete(button);
    if (isPrimary) fingers.clear();
    fingers.set(pointerId, { button, wasMultiTouch: false });
    for (const finger of fingers.values()) finger.wasMultiTouch ||= fingers.size > 1;
  });
  on("pointercancel", ({ pointerId }) => fingers.delete(pointerId));
  on("pointerup", ({ pointerId, clientX, clientY, timeStamp }) => {
    const { button, wasMultiTouch } = fingers.get(pointerId) ?? {};
    fingers.delete(pointerId);
    if (!wasMultiTouch || !button || button !== buttonAt(document.elementFromPoint(clientX, clientY))) return;
    clickedAtMs.set(button, timeStamp);
    button.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, detail: 1 }));
  });
  on("click", (event) => {
    const button = event.isTrusted && buttonAt(event.target);
    if (!button || event.timeStamp - (clickedAtMs.get(button) ?? -Infinity) > NATIVE_CLICK_MS) return;
    event.stopPropagation();
    event.preventDefault();
  });
}
