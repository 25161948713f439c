/** Finds which programs are using Linux's sound cards. PortAudio leaves a busy card out of its list. */
import { readFileSync } from "node:fs";
import { listFolder } from "../../system/home-folder.js";
import { ignoreErrors } from "../../util/errors.js";

const ROOT = "/proc/asound";

interface BusyCard {
  /** The name that PortAudio would give the device. */
  readonly name: string;
  readonly card: number;
  readonly user: string;
  readonly rateHz?: number;
}

function readField(path: string, pattern: RegExp): string | undefined {
  return ignoreErrors(() => pattern.exec(readFileSync(path, "utf8"))?.[1]);
}

function userOf(thread: string): string {
  const pid = readField(`/proc/${thread}/status`, /^Tgid:\s*(\d+)/m) ?? thread;
  return `${readField(`/proc/${pid}/comm`, /(.+)/) ?? "a program"} (process ${pid})`;
}

/** PortAudio drops the first words of a device's name if they are in the card's name. */
function withoutCardName(pcmName: string, cardName: string): string {
  const words = pcmName.split(" ");
  const first = words.findIndex((word) => !cardName.split(" ").includes(word));
  return (
    (first >= 0 &&
      words
        .slice(first)
        .join(" ")
        .replace(/^[-:] /, "")) ||
    "-"
  );
}

/** Gives one entry for each open stream. */
export function busyCards(): BusyCard[] {
  const numbered = (folder: string, pattern: RegExp): [path: string, number: number][] =>
    listFolder(folder).flatMap((name) => (pattern.test(name) ? [[`${folder}/${name}`, Number(/\d+/.exec(name))]] : []));
  return numbered(ROOT, /^card\d+$/).flatMap(([cardPath, card]) =>
    numbered(cardPath, /^pcm\d+[pc]$/).flatMap(([pcmPath, device]) =>
      numbered(pcmPath, /^sub\d+$/).flatMap(([path]) => {
        const thread = readField(`${path}/status`, /owner_pid\s*:\s*(\d+)/);
        if (!thread) return [];
        const cardName = readField(`${ROOT}/cards`, new RegExp(`^ *${card} \\[.*? - (.+)$`, "m")) ?? "";
        const pcmName = withoutCardName(readField(`${pcmPath}/info`, /^name: (.*)$/m) ?? "", cardName);
        const name = `ALSA: ${cardName}: ${pcmName} (hw:${card},${device})`;
        const rateHz = Number(readField(`${path}/hw_params`, /^rate: (\d+)/m)) || undefined;
        return [{ name, card, user: userOf(thread), rateHz }];
      }),
    ),
  );
}

export const describeBusy = ({ name, user }: BusyCard): string =>
  `"${name}" is busy: ${user} is using it. ${/^(pipewire|jackd)/.test(user) ? "Reach it with --driver jack" : "Close that program"}.`;
