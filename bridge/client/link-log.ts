/** Logs the state of the link to a remote engine. */
import { endpointText, type Logger, type TcpLink, UserError } from "../../engine/remote.js";
import type { LinkEvent } from "../transports/engine-link.js";

/** Logs each cause once per outage. A refusal is fatal only at the start: mid-show, the right engine may return. */
export function linkEventLogger(
  link: TcpLink,
  { note, warn }: Logger,
  onFatal: (error: UserError) => void,
): (event: LinkEvent) => void {
  const engine = `the engine at ${endpointText(link)}`;
  const logged = new Set<string | undefined>();
  let state: "looking" | "linked" | "lost" = "looking";
  return (event) => {
    if (event.type === "hello") {
      if (state === "lost") note(`${engine} is back`);
      state = "linked";
      logged.clear();
    }
    if (event.type !== "lost" || logged.has(event.reason)) return;
    logged.add(event.reason);
    if (state === "looking" && event.isRefusal) return onFatal(new UserError(`${engine}: ${event.reason}`));
    warn(`${state === "linked" ? "lost" : "cannot reach"} ${engine}: ${event.reason} Trying again.`);
    if (state === "linked") state = "lost";
  };
}
