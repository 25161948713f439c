/** The library's public types. This file imports nothing, so that no internal type can become public. */

/** A number in the address's own unit, with `-Infinity` for -inf dB; a switch; or a choice or other text. */
export type Value = number | boolean | string;

export interface LoadOptions {
  /** The sample rate, on which the limit on a show's latency depends. Default 48,000. */
  readonly rateHz?: number | undefined;
}

export interface Track {
  readonly id: string;
  /** The id, if the track has no name. */
  readonly name: string;
  /** Channels of the interface, from 1. */
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

export interface Show {
  /** Empty if the show has no name. */
  readonly name: string;
  readonly tracks: readonly Track[];
  /** The names of the show's scenes, in order. */
  readonly scenes: readonly string[];
  /** Each setting of the mix by its address, defaults included. */
  readonly values: Readonly<Record<string, Value>>;
  /** What `lockstep check` would warn of. */
  readonly warnings: readonly string[];
}

export interface RenderOptions {
  /** The path of the show's file. */
  readonly show: string;
  /** A WAV file, or a folder of them. */
  readonly input: string;
  /** The 32-bit float WAV file to write. */
  readonly output: string;
  /** A file with lines of `SECONDS ADDRESS [VALUE]`. */
  readonly events?: string | undefined;
  /** The buffer size, from 16 to 4,096. Default 64. */
  readonly blockFrames?: number | undefined;
  /** How long to go on after the input ends. Default 0. */
  readonly tailSeconds?: number | undefined;
}

export interface Rendered {
  /** What `lockstep render` would warn of. */
  readonly warnings: readonly string[];
}

/** With no `engine`, `socket` or `state`, the console is the only one that this user is running. */
export interface ConnectOptions {
  /** A console that has `--listen`, with the token that it prints. */
  readonly engine?: { readonly host: string; readonly port: number; readonly token: string } | undefined;
  /** The console's `--socket`. */
  readonly socket?: string | undefined;
  /** The `--state` of a `lockstep start` that has no `--socket`. */
  readonly state?: string | undefined;
  /** How long any call waits for an engine that is silent or restarting. Default 10,000. */
  readonly timeoutMs?: number | undefined;
}

/** A link to a running console. It keeps the process alive until it is closed. */
export interface Connection {
  /** False while the engine restarts, and after `close`. */
  readonly isConnected: boolean;
  /** Every address that the show has now. */
  addresses(): string[];
  get(address: string): Promise<Value>;
  /** Resolves once the engine has the value. A number is clamped to its range, and text is read as in a show. */
  set(address: string, value: Value): Promise<void>;
  /** Resolves once the engine has taken the action. Some need an argument, such as the name of a scene. */
  trigger(address: string, argument?: string | number): Promise<void>;
  /** Calls `listener` with the present value, and then with each change. Returns a function that stops the calls. */
  watch(address: string, listener: (value: Value) => void): () => void;
  /** Waits for the calls that are under way, and then disconnects. */
  close(): Promise<void>;
}
