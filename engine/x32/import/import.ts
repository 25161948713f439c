/** An X32 or M32 scene, as a show. */

import { parseShow } from "../../show/load.js";
import type { Show } from "../../show/schema/show.js";
import { readText } from "../../system/read-text.js";
import { printable } from "../../util/errors.js";
import { YamlFile } from "../../yaml/document.js";
import { POSITIONS } from "../file/channel-map.js";
import { Scene } from "../file/scene.js";
import { connectSends } from "./connect-sends.js";
import { applyMonoMode, listEffects, listHeadAmps, listOtherOutputs } from "./console-settings.js";
import { dcasOf, muteGroupsOf } from "./groups.js";
import { Sockets } from "./input-patch.js";
import { Losses } from "./losses.js";
import { connectOutputs } from "./output-patch.js";
import { connectKeys } from "./side-chains.js";
import { channelsOf } from "./stereo-links.js";
import { readStrip } from "./strip.js";
import { showText } from "./write.js";

export interface ImportedScene {
  /** The show file. */
  readonly text: string;
  /** The same, as the loader reads it. */
  readonly show: Show;
  /** Lines that say what the inputs stand for, and what could not be carried over. */
  readonly report: readonly string[];
}

export function importScene(path: string, sceneText: string = readText(path)): ImportedScene {
  const scene = new Scene(path, sceneText);
  const sockets = new Sockets(scene);
  const losses = new Losses();
  const strips = POSITIONS.map((position) => readStrip(scene, sockets, position));
  const channels = channelsOf(scene, strips, losses);
  const outputTracks = connectOutputs(scene, channels, losses);
  connectSends(channels, losses);
  connectKeys(channels, losses);
  applyMonoMode(scene, channels, losses);
  const draft = {
    name: scene.name,
    tracks: new Map([...channels.map(({ id, track }) => [id, track] as const), ...outputTracks]),
    dcas: dcasOf(scene, channels, losses),
    muteGroups: muteGroupsOf(scene, channels, losses),
  };
  listHeadAmps(sockets, channels, losses);
  listEffects(scene, channels, losses);
  listOtherOutputs(scene, losses);

  const report = [
    `Inputs: ${sockets.describe()}.`,
    "Not carried over, or not exactly:",
    ...losses.lines().map((line) => `- ${printable(line)}`),
    "- Icons, and the desk's solo, talkback, oscillator and assignable controls, are left out",
  ];
  const remark = scene.remark && `The scene's note: ${scene.remark}`;
  const text = showText(draft, ['Made by "lockstep import" from an X32 or M32 scene.', remark, ...report]);
  return { text, show: parseShow(new YamlFile(`${path}, as a show`, text)), report };
}
