/**
 * The changes since a mixer's last commit that may need audio memory. If there is none they are taken back, because
 * an engine could never start again from a state that held them.
 */
import type { Value } from "../params/parameter.js";
import { currentValue } from "../session/addresses/parameters.js";
import { Session } from "../session/session.js";
import type { ParameterTree } from "../session/tree/parameter-tree.js";
import { TRACK } from "../show/schema/declarations.js";
import { ignoreErrors } from "../util/errors.js";

export class UntriedChanges {
  private readonly waysBack: (() => unknown)[] = [];

  constructor(private readonly tree: ParameterTree) {
    const { history } = tree.runtime;
    let revision = history?.revision;
    tree.listeners.add(({ values, edited }) => {
      const isLabel = edited.length === 0 && values.every(({ spec }) => spec.kind === "text");
      const direction = history?.revision === revision ? undefined : history?.wayBack;
      if (direction && !isLabel && tree instanceof Session)
        this.waysBack.push(() => tree.notify(tree.editor.move(direction, { ignoresSafes: true })));
      revision = history?.revision;
    });
  }

  get isEmpty(): boolean {
    return this.waysBack.length === 0;
  }

  /** Sets a parameter of the tree. Edits and recalls are noticed however they are made, but a value only here. */
  set(address: string, value: Value, seconds?: number): void {
    const parameter = this.tree.find(address);
    const before = parameter.affectsLatency || parameter.spec === TRACK.delay ? currentValue(parameter) : undefined;
    this.tree.set(address, value, seconds);
    if (before !== undefined && before !== currentValue(parameter))
      this.waysBack.push(() => this.tree.set(address, before));
  }

  takeBack(): void {
    for (const wayBack of this.waysBack.toReversed()) ignoreErrors(wayBack);
  }

  clear(): void {
    this.waysBack.length = 0;
  }
}
