/** Every address of a running console: the engine's parameters, and the readouts for meters, names and status. */
import { AddressIndex, normaliseAddress, type Spec, type Value } from "../../engine/portable.js";
import type { EngineClient } from "../client/engine-client.js";
import { type BridgeReadout, bridgeReadouts } from "../client/readouts.js";

export class Addresses {
  private readouts = new Map<string, BridgeReadout>();
  private index?: AddressIndex;

  constructor(private readonly client: EngineClient) {
    client.tracks$.subscribe(() => {
      this.readouts = bridgeReadouts(client);
      this.index = undefined;
    });
  }

  list(): string[] {
    return [...this.client.settings.keys(), ...this.readouts.keys()];
  }

  /** Returns the address as the show spells it, or throws. An address with no `spec` cannot be set. */
  find(written: string): { address: string; spec?: Spec } {
    const text = String(written);
    const address = [normaliseAddress(text), text].find((each) => this.read(each) !== undefined);
    if (address === undefined) {
      this.index ??= new AddressIndex(this.list());
      throw this.index.errorFor(text);
    }
    return { address, spec: this.client.settings.get(address)?.spec };
  }

  read(address: string): Value | undefined {
    return this.client.settings.get(address)?.value ?? this.readouts.get(address)?.read();
  }
}
