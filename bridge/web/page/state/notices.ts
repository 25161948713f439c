/** The one line of news at the foot of the page. */
import { signal } from "@preact/signals";
import { causeOf } from "../../../../engine/portable.js";
import type { Notice } from "../../messages.js";
import { messagesOf } from "./link.js";

const SHOWN_MS = { news: 4000, refusal: 10_000 } as const;

export const notice = signal<Omit<Notice, "type"> | undefined>(undefined);

export function tell(text: string, isRefusal = false): void {
  const shown = { text, isRefusal };
  notice.value = shown;
  setTimeout(
    () => {
      if (notice.value === shown) notice.value = undefined;
    },
    SHOWN_MS[isRefusal ? "refusal" : "news"],
  );
}

/** The user has pressed a button, and never typed the command's address. */
export const reasonOf = (error: unknown): string => causeOf(error).replace(/^\/(show|scene)\/\w+: /, "");

export const complain = (error: unknown): void => tell(reasonOf(error), true);

messagesOf("notice").subscribe(({ text, isRefusal }) => tell(text, isRefusal));
