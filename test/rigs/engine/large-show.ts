/** The large show: the reference rig, with any number of scenes that each hold the whole mix. */
import { captureMix } from "../../../engine/session/scenes/store-and-recall.js";
import { packScene } from "../../../engine/show/schema/scenes.js";
import { seededRandom } from "../audio/signals.js";
import { referenceRig } from "./shows.js";
import { showOf } from "./test-mixer.js";

/**
 * From one scene to the next, eight faders move. With `isAllDifferent` every fader and send does.
 * The levels are not round numbers, just as those from a real fader are not.
 */
export function largeShow(sceneCount, { channels = 64, isAllDifferent = false } = {}) {
  const [show, mixed] = [showOf(referenceRig(channels)), showOf(referenceRig(channels))];
  const random = seededRandom(1);
  const level = () => -60 * random.fraction();
  const tracks = [...mixed.tracks.values()];
  show.scenes = Array.from({ length: sceneCount }, (_, index) => {
    for (const track of isAllDifferent ? tracks : Array.from({ length: 8 }, () => random.pick(tracks))) {
      track.fader = level();
      if (isAllDifferent) for (const send of track.to.values()) send.level = level();
    }
    return packScene({ name: `Scene ${index + 1}`, fade: 0, scope: [], ...captureMix(mixed) });
  });
  return show;
}
