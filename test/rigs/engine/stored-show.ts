/** A show that is saved as an engine saves it, in this process. */
import { onTestFinished } from "vitest";
import { Session } from "../../../engine/session/session.js";
import { openShow } from "../../../engine/storage/open-show.js";
import { StateFolder } from "../../../engine/storage/state-folder.js";
import { ShowStorage } from "../../../engine/storage/storage.js";
import { RATE } from "../audio/signals.js";
import { scratch } from "../files.js";
import { testLogger } from "./logger.js";
import { valueIn } from "./test-mixer.js";

/**
 * A show file and a state folder. `start` opens them as an engine does, and `runOnce` also applies steps and stops.
 * `load` reads the folder, which has every change once `flush` has resolved.
 */
export function storedShow(content) {
  const path = scratch();
  const file = path("show.yaml", content);
  const start = ({ folder = new StateFolder(path("state")), isWritable = true, ...options } = {}) => {
    const { lines: logged, ...logger } = testLogger();
    const { show, runtime, finishOpening } = openShow({ path: file, folder, isFresh: false, ...logger, ...options });
    const tree = new Session(show, RATE, logger.note, runtime);
    const source = finishOpening();
    const storage = new ShowStorage(tree, source, folder, { ...logger, ...options }, isWritable);
    onTestFinished(() => storage.close());
    return {
      tree,
      logged,
      source,
      saver: storage.saver,
      read: (address) => valueIn(tree, address),
      set: (address, value = 1) => tree.set(address, value),
      flush: () => storage.saver.flush(),
      stop: () => storage.close(),
    };
  };
  const runOnce = async (...steps) => {
    const running = start();
    for (const step of steps) running.set(...step);
    await running.stop();
    return running;
  };
  const load = (warn = () => {}) => new StateFolder(path("state")).load(warn);
  return { path, file, start, runOnce, load };
}
