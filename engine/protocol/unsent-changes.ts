import type { Spec, Value } from "../params/parameter.js";
import type { Changed, Outline, ParameterList } from "./messages.js";

export interface Setting {
  readonly spec: Spec;
  readonly value: Value;
}

export interface EditNotice {
  readonly removed: Iterable<string>;
  readonly relisted: Iterable<string>;
  readonly outlineKeys: Iterable<keyof Outline>;
}

/** The sender's show as it is now. */
export interface ShowReader {
  settingAt(address: string): Setting | undefined;
  outline<Key extends keyof Outline>(key: Key): Outline[Key];
}

export function listParameters(addresses: Iterable<string>, settingAt: ShowReader["settingAt"]): ParameterList {
  const specs = new Map<Spec, number>();
  const parameters: [string, number, Value][] = [];
  for (const address of addresses) {
    const setting = settingAt(address);
    if (!setting) continue;
    if (!specs.has(setting.spec)) specs.set(setting.spec, specs.size);
    parameters.push([address, specs.get(setting.spec) ?? 0, setting.value]);
  }
  return { specs: [...specs.keys()], parameters };
}

/** Notes what one client does not have yet. It holds no values, so it stays small however far the client is behind. */
export class UnsentChanges {
  readonly addresses = new Set<string>();
  private edit?: Record<"removed" | "relisted", Set<string>> & { outlineKeys: Set<keyof Outline> };

  get hasEdit(): boolean {
    return this.edit !== undefined;
  }

  get isEmpty(): boolean {
    return this.addresses.size === 0 && !this.hasEdit;
  }

  addEdit({ removed, relisted, outlineKeys }: EditNotice): void {
    this.edit ??= { removed: new Set(), relisted: new Set(), outlineKeys: new Set() };
    const { edit } = this;
    for (const address of removed) edit.removed.add(address);
    for (const address of relisted) {
      edit.removed.delete(address);
      // Deleting first keeps the order of the latest listing.
      edit.relisted.delete(address);
      edit.relisted.add(address);
    }
    for (const key of outlineKeys) edit.outlineKeys.add(key);
  }

  take({ settingAt, outline }: ShowReader): Pick<Changed, "edit" | "values"> {
    const values: [string, Value][] = [];
    for (const address of this.addresses) {
      const setting = settingAt(address);
      if (setting) values.push([address, setting.value]);
    }
    const edit = this.edit && {
      ...listParameters(this.edit.relisted, settingAt),
      removed: [...this.edit.removed],
      outline: Object.fromEntries([...this.edit.outlineKeys].map((key) => [key, outline(key)])),
    };
    this.clear();
    return { edit, values };
  }

  clear(): void {
    this.addresses.clear();
    this.edit = undefined;
  }
}
