/** The engine's public face for a process that only talks to it. Nothing here loads the mixer or the YAML reader. */
export { followAudioThread, PRIORITY_CURE, raisePriority } from "./audio/priority.js";
export { Witness } from "./audio/witness.js";
export * from "./control/handshake.js";
export { isListening } from "./control/listen.js";
export { abort, receive, send, socketPath } from "./control/socket.js";
export { homeFolder, namesIn } from "./files/home.js";
export { FolderInUse, lockFolder } from "./files/lock.js";
export { loadNative } from "./files/packages.js";
export { forThisSystem } from "./files/system.js";
export * from "./portable.js";
