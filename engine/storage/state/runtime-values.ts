/** The runtime values that outlast a restart of the engine, and not a stop: solos, recording and playback. */
import type { RuntimeState } from "../../session/addresses/runtime-state.js";
import { fromJson, toJson } from "../../util/json.js";

/** The panic mute and the current scene are left out, because they are saved with the mix. */
export const encodeRuntime = ({ fades: _, panic: __, scene: ___, solos, ...values }: RuntimeState): string =>
  toJson({ ...values, solos: [...solos] });

export function decodeRuntime(json: string): Partial<RuntimeState> {
  const { solos, ...values } = fromJson(json) as { solos: string[] };
  return { ...values, solos: new Set(solos) };
}
