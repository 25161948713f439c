/** What a bridge says about its link to an engine on another machine. */
import { endpointText, type Link, UserError } from "../../engine/remote.js";
import type { LinkEvent } from "../transports/engine.js";
import type { Logger } from "./logger.js";

/** Each cause is told once an outage. A refusal is fatal only at first: in mid-show, the right engine may come back. */
export function linkNews(
  link: Link,
  { note, warn }: Logger,
  onFatal: (error: UserError) => void,
): (event: LinkEvent) => void {
  const engine = `the engine at ${endpointText(link)}`;
  const told = new Set<string | undefined>();
  let state: "looking" | "linked" | "lost" = "looking";
  return (event) => {
    if (event.type === "hello") {
      if (state === "lost") note(`${engine} is back`);
      state = "linked";
      told.clear();
    }
    if (event.type !== "lost" || told.has(event.reason)) return;
    told.add(event.reason);
    if (state === "looking" && event.isRefusal) return onFatal(new UserError(`${engine}: ${event.reason}`));
    warn(`${state === "linked" ? "lost" : "cannot reach"} ${engine}: ${event.reason} Trying again.`);
    if (state === "linked") state = "lost";
  };
}
