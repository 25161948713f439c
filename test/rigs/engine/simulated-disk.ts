/** A disk in memory that can fail, fill up and lose power, and a state folder on it that saves only when told to. */
import { EventEmitter } from "node:events";
import { basename, dirname } from "node:path";
import { StateFiles } from "../../../engine/storage/state/files.js";
import { StateWriter } from "../../../engine/storage/state/writer.js";
import { StateFolder } from "../../../engine/storage/state-folder.js";

const systemError = (code) => Object.assign(new Error(code), { code });

export class SimulatedDisk {
  /** Each file's content, and how many bytes of that have been synced, by its path. */
  files = new Map();
  /** The files as each folder's last sync listed them. */
  syncedNames = new Map();
  writtenBytes = 0;
  readPaths = [];
  /** Asked before each operation that changes the disk. A failed write may leave a part behind. */
  shouldFail = () => false;
  /** While true, the process counts as killed: nothing that it tries reaches the disk. */
  isCut = false;

  constructor(random) {
    this.random = random;
  }

  read(path) {
    this.readPaths.push(path);
    return this.files.get(path)?.bytes;
  }

  list(folder) {
    return [...this.files.keys()].filter((path) => dirname(path) === folder).map((path) => basename(path));
  }

  sizeOf(path) {
    return this.files.get(path)?.bytes.length;
  }

  write(path, bytes) {
    this.attempt();
    this.files.set(path, Object.assign(this.files.get(path) ?? {}, { bytes: Buffer.alloc(0), syncedLength: 0 }));
    this.append(path, bytes);
  }

  append(path, bytes) {
    this.attempt();
    const file = this.find(path);
    const isTorn = this.shouldFail();
    const part = isTorn ? bytes.subarray(0, Math.floor(bytes.length * this.random.fraction())) : bytes;
    file.bytes = Buffer.concat([file.bytes, part]);
    this.writtenBytes += part.length;
    if (isTorn) throw systemError("ENOSPC");
  }

  rename(from, to) {
    this.attempt();
    this.files.set(to, this.find(from));
    this.files.delete(from);
  }

  remove(path) {
    this.attempt();
    this.files.delete(path);
  }

  makeFolder() {
    this.attempt();
  }

  sync(path) {
    this.attempt();
    this.find(path).syncedLength = this.find(path).bytes.length;
  }

  syncFolder(folder) {
    if (this.isCut) throw systemError("EIO");
    for (const path of this.syncedNames.keys()) if (dirname(path) === folder) this.syncedNames.delete(path);
    for (const [path, file] of this.files) if (dirname(path) === folder) this.syncedNames.set(path, file);
  }

  /** Keeps what has been synced, and a random part of the rest. */
  losePower() {
    if (this.random.fraction() < 0.5) this.files = new Map(this.syncedNames);
    this.syncedNames = new Map(this.files);
    for (const file of this.files.values()) {
      file.syncedLength += Math.floor((file.bytes.length - file.syncedLength) * this.random.fraction());
      file.bytes = file.bytes.subarray(0, file.syncedLength);
    }
  }

  attempt() {
    if (this.isCut || this.shouldFail()) throw systemError("ENOSPC");
  }

  find(path) {
    if (!this.files.has(path)) throw systemError("ENOENT");
    return this.files.get(path);
  }
}

/** Its writer runs in this thread. `save` is one period of the real thread, and `kill` ends it. */
export class SimulatedFolder extends StateFolder {
  constructor(disk, held) {
    super("/state", disk, held);
    this.writer = new StateWriter(new StateFiles("/state", disk));
    this.events = new EventEmitter();
  }

  startWriter() {
    const postMessage = (command) => {
      if (typeof command !== "string") return this.writer?.take(command);
      if (command === "flush") this.save();
      this.events.emit("message", "done");
    };
    return Object.assign(this.events, { postMessage, terminate: () => this.kill() });
  }

  save() {
    this.writer?.checkFolder();
    const report = this.writer?.save();
    if (report) this.events.emit("message", report);
  }

  kill() {
    this.writer = undefined;
  }
}
