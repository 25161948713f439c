/** The calls that the control thread makes to JACK. */
import { promisify } from "node:util";
import { quoted, UserError } from "../../../files/errors.js";
import { koffi, type Library, type Pointer, silence } from "../../native.js";
import { jackLibrary } from "./library.js";

export const AUDIO_PORT = "32 bit float mono audio";
export const PORT = { input: 1, output: 2, physical: 4 } as const;
const NO_START_SERVER = 1;

export class Client {
  readonly jack: Library = jackLibrary();
  readonly pointer: Pointer;
  private readonly functions = new Map<string, ReturnType<Library["func"]>>();

  constructor(name: string) {
    for (const setter of ["jack_set_error_function", "jack_set_info_function"]) silence(jackLibrary, setter);
    this.pointer = this.jack.func("void* jack_client_open(const char*, int, void*, ...)")(name, NO_START_SERVER, null);
    if (!this.pointer) {
      const server = process.env.JACK_DEFAULT_SERVER;
      throw new UserError(
        `no JACK server${server ? ` named ${quoted(server)}` : ""} is running. Start one, for example with ` +
          '"jackd -d alsa"; under PipeWire, put "pw-jack" before the command.',
      );
    }
  }

  /** Calls a function whose first argument is the client. */
  call<T>(declaration: string, ...args: unknown[]): T {
    return this.func(declaration)(this.pointer, ...args);
  }

  /**
   * For a request once `listen` has been called. The server may notify us before it answers, and a notification waits
   * for this thread, so this thread must not wait for the answer.
   */
  request<T = number>(declaration: string, ...args: unknown[]): Promise<T> {
    return promisify(this.func(declaration).async)(this.pointer, ...args);
  }

  listen(declaration: string, listener: () => number): void {
    const { register, pointer, proto } = koffi();
    this.call(declaration, register(listener, pointer(proto("int", ["void*"]))), null);
  }

  portNames(flags: number): string[] {
    return this.takeNames(
      this.call("void* jack_get_ports(void*, const char*, const char*, unsigned long)", null, AUDIO_PORT, flags),
    );
  }

  connectionsOf(port: Pointer): string[] {
    return this.takeNames(this.call("void* jack_port_get_all_connections(void*, void*)", port));
  }

  hasPort(name: string): boolean {
    return !!this.call("void* jack_port_by_name(void*, const char*)", name);
  }

  private func(declaration: string): ReturnType<Library["func"]> {
    const known = this.functions.get(declaration) ?? this.jack.func(declaration);
    this.functions.set(declaration, known);
    return known;
  }

  private takeNames(list: Pointer | null): string[] {
    const names: string[] = [];
    if (!list) return names;
    const { decode, sizeof } = koffi();
    const nameAt = (index: number): string | null => decode(list, index * sizeof("void*"), "const char*");
    for (let name = nameAt(0); name; name = nameAt(names.length)) names.push(name);
    this.func("void jack_free(void*)")(list);
    return names;
  }

  /** The ports of one client, or else the hardware's. Sources are what our inputs can be wired to. */
  portsOf(owner: string | undefined): { sources: string[]; sinks: string[] } {
    const find = (flag: number): string[] =>
      owner === undefined
        ? this.portNames(flag | PORT.physical)
        : this.portNames(flag).filter((name) => name.startsWith(`${owner}:`));
    return { sources: find(PORT.output), sinks: find(PORT.input) };
  }

  get otherClients(): string[] {
    return [...new Set(this.portNames(0).map((name) => name.slice(0, name.indexOf(":"))))];
  }

  close(): void {
    this.call("int jack_client_close(void*)");
  }
}
