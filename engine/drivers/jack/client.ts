/** The calls that the control thread makes to JACK. */
import {
  callInBackground,
  koffi,
  type Library,
  loadLibraryFile,
  type NativeFunction,
  type Pointer,
  silenceLibraryLog,
} from "../../system/native.js";
import { UserError } from "../../util/errors.js";
import { getOrInsert } from "../../util/maps.js";
import { isPipeWire } from "./pipewire.js";

export const AUDIO_PORT = "32 bit float mono audio";
export const PORT = { input: 1, output: 2, physical: 4 } as const;
const NO_START_SERVER = 1;

/** A library stays loaded even if its server was not running, because it may have started threads. */
const libraries = new Map<string, Library>();

export const refusedToStart = (): UserError => new UserError("the server refused to start the client. See its log.");

export class Client {
  readonly name: string;
  readonly isPipeWire: boolean;
  private readonly functions = new Map<string, NativeFunction>();

  private constructor(
    readonly file: string,
    readonly jack: Library,
    readonly pointer: Pointer,
  ) {
    this.name = this.call("const char* jack_get_client_name(void*)");
    this.isPipeWire = isPipeWire(jack);
  }

  /** Resolves to `undefined` if this library's server is not running. */
  static async open(file: string, name: string): Promise<Client | undefined> {
    const jack = getOrInsert(libraries, file, () => loadLibraryFile(file));
    for (const setter of ["jack_set_error_function", "jack_set_info_function"]) silenceLibraryLog(() => jack, setter);
    // jack_client_open is variadic, but takes more arguments only with options that are not used here.
    const open = jack.func("void* jack_client_open(const char*, int, void*)");
    const pointer = await callInBackground<Pointer | null>(open, name, NO_START_SERVER, null);
    return pointer ? new Client(file, jack, pointer) : undefined;
  }

  get server(): string {
    return this.isPipeWire ? "PipeWire" : "the JACK server";
  }

  get rateHz(): number {
    return this.call("uint32_t jack_get_sample_rate(void*)");
  }

  get blockFrames(): number {
    return this.call("uint32_t jack_get_buffer_size(void*)");
  }

  /** Calls a function whose first argument is the client. */
  call<T>(declaration: string, ...args: unknown[]): T {
    return this.func(declaration)(this.pointer, ...args);
  }

  /** Like `call`, but on another thread: the server may hang, or first need this thread to handle a notification. */
  callAsync<T = number>(declaration: string, ...args: unknown[]): Promise<T> {
    return callInBackground(this.func(declaration), this.pointer, ...args);
  }

  portNames(flags: number): string[] {
    const declaration = "void* jack_get_ports(void*, const char*, const char*, unsigned long)";
    return this.takeNames(this.call(declaration, null, AUDIO_PORT, flags));
  }

  connectionsOf(port: Pointer): string[] {
    return this.takeNames(this.call("void* jack_port_get_all_connections(void*, void*)", port));
  }

  portByName(name: string): Pointer | null {
    return this.call("void* jack_port_by_name(void*, const char*)", name);
  }

  close(): Promise<unknown> {
    return this.callAsync("int jack_client_close(void*)");
  }

  func(declaration: string): NativeFunction {
    return getOrInsert(this.functions, declaration, () => this.jack.func(declaration));
  }

  /** Reads a list of names that JACK has allocated, and frees it. */
  private takeNames(list: Pointer | null): string[] {
    const names: string[] = [];
    if (!list) return names;
    const { decode, sizeof } = koffi();
    const nameAt = (index: number): string | null => decode(list, index * sizeof("void*"), "const char*");
    for (let name = nameAt(0); name; name = nameAt(names.length)) names.push(name);
    this.func("void jack_free(void*)")(list);
    return names;
  }
}
