/** Who is using Linux's sound cards. PortAudio leaves a busy card out of its list, as if it were not there. */
import { readFileSync } from "node:fs";
import { namesIn } from "../../system/home-folder.js";

const ROOT = "/proc/asound";

export interface BusyCard {
  /** As PortAudio would name it. */
  readonly name: string;
  readonly card: number;
  readonly user: string;
  readonly rateHz?: number;
}

function field(path: string, pattern: RegExp): string | undefined {
  try {
    return pattern.exec(readFileSync(path, "utf8"))?.[1];
  } catch {
    return undefined;
  }
}

function userOf(thread: string): string {
  const pid = field(`/proc/${thread}/status`, /^Tgid:\s*(\d+)/m) ?? thread;
  return `${field(`/proc/${pid}/comm`, /(.+)/) ?? "a program"} (process ${pid})`;
}

/** One for each stream that is open. */
export function busyCards(): BusyCard[] {
  const numbered = (folder: string, pattern: RegExp): [path: string, number: number][] =>
    namesIn(folder).flatMap((name) => (pattern.test(name) ? [[`${folder}/${name}`, Number(/\d+/.exec(name))]] : []));
  return numbered(ROOT, /^card\d+$/).flatMap(([cardPath, card]) =>
    numbered(cardPath, /^pcm\d+[pc]$/).flatMap(([pcmPath, device]) =>
      numbered(pcmPath, /^sub\d+$/).flatMap(([path]) => {
        const thread = field(`${path}/status`, /owner_pid\s*:\s*(\d+)/);
        if (!thread) return [];
        const cardName = field(`${ROOT}/cards`, new RegExp(`^ *${card} \\[.*? - (.+)$`, "m"));
        const name = `ALSA: ${cardName}: ${field(`${pcmPath}/info`, /^name: (.*)$/m) || "-"} (hw:${card},${device})`;
        const rateHz = Number(field(`${path}/hw_params`, /^rate: (\d+)/m)) || undefined;
        return [{ name, card, user: userOf(thread), rateHz }];
      }),
    ),
  );
}

export const describeBusy = ({ name, user }: BusyCard): string =>
  `"${name}" is busy: ${user} is using it. ${/^(pipewire|jackd)/.test(user) ? "Reach it with --driver jack" : "Close that program"}.`;
