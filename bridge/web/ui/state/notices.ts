/** The one-line notice that is shown over the views, and the list of unread warnings. */
import { signal } from "@preact/signals";
import { causeOf } from "../../../../engine/portable.js";
import { messagesOf } from "./link.js";

const SHOWN_MS = { info: 4000, refusal: 10_000, warning: 10_000 } as const;
const MAX_WARNINGS = 20;

type Kind = keyof typeof SHOWN_MS;

export const notice = signal<{ readonly text: string; readonly kind: Kind } | undefined>(undefined);
/** Warnings are kept until they are cleared, since the engineer may have been looking at the stage. */
export const warnings = signal<readonly { readonly text: string; readonly time: string }[]>([]);

export function showNotice(text: string, kind: Kind = "info"): void {
  const shown = { text, kind };
  notice.value = shown;
  if (kind === "warning") {
    const others = warnings.value.filter((other) => other.text !== text);
    warnings.value = [{ text, time: new Date().toLocaleTimeString() }, ...others].slice(0, MAX_WARNINGS);
  }
  setTimeout(() => {
    if (notice.value === shown) notice.value = undefined;
  }, SHOWN_MS[kind]);
}

export function clearRefusal(): void {
  if (notice.value?.kind === "refusal") notice.value = undefined;
}

/** An error's text without the command's address: the user pressed a button, and never typed that address. */
export const errorText = (error: unknown): string => causeOf(error).replace(/^(\/(show|scene)\/\w+: |line \d+: )+/, "");

export const showError = (error: unknown): void => showNotice(errorText(error), "refusal");

messagesOf("notice").subscribe(({ text, isRefusal }) => showNotice(text, isRefusal ? "refusal" : "info"));
messagesOf("news").subscribe(({ text, isWarning }) => showNotice(text, isWarning ? "warning" : "info"));
