/** The package's entry for programs. docs/library.md is its manual. */
import { openConnection } from "./open.js";
import { runInChild } from "./run-in-child.js";
import type { Connection, ConnectOptions, LoadOptions, Rendered, RenderOptions, Show } from "./types.js";

export type * from "./types.js";

/** Reads and validates a show's file. */
export function loadShow(path: string, options: LoadOptions = {}): Promise<Show> {
  return runInChild("loadShow", { ...options, path });
}

/** Mixes a recording offline, as `lockstep render` does. */
export function render(options: RenderOptions): Promise<Rendered> {
  return runInChild("render", options);
}

/** Connects to a running console, and rejects if there is none. */
export function connect(options: ConnectOptions = {}): Promise<Connection> {
  return openConnection(options);
}
