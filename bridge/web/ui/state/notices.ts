/** The one line of news over the page, and the warnings that have not been read. */
import { signal } from "@preact/signals";
import { causeOf } from "../../../../engine/portable.js";
import { messagesOf } from "./link.js";

const SHOWN_MS = { news: 4000, refusal: 10_000, warning: 10_000 } as const;
const MAX_WARNINGS = 20;

type Kind = keyof typeof SHOWN_MS;

export const notice = signal<{ readonly text: string; readonly kind: Kind } | undefined>(undefined);
/** They are kept, since the engineer may have been looking at the stage. */
export const warnings = signal<readonly { readonly text: string; readonly time: string }[]>([]);

export function tell(text: string, kind: Kind = "news"): void {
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

export function forgetRefusal(): void {
  if (notice.value?.kind === "refusal") notice.value = undefined;
}

/** The user has pressed a button, and never typed the command's address. */
export const reasonOf = (error: unknown): string => causeOf(error).replace(/^\/(show|scene)\/\w+: /, "");

export const complain = (error: unknown): void => tell(reasonOf(error), "refusal");

messagesOf("notice").subscribe(({ text, isRefusal }) => tell(text, isRefusal ? "refusal" : "news"));
messagesOf("news").subscribe(({ text, isWarning }) => tell(text, isWarning ? "warning" : "news"));
