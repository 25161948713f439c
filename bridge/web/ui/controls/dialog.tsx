/** The one dialog: a question, perhaps with fields. What was typed stays until the engine has taken it. */
import { signal, useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { capitalised } from "../../../../engine/portable.js";
import { client } from "../state/engine.js";
import { reasonOf } from "../state/notices.js";

export interface Answers {
  text(name: string): string;
  all(name: string): string[];
}

interface Question {
  readonly title: string;
  readonly text?: string;
  readonly fields?: ComponentChildren;
  readonly verb: string;
  /** Whether it changes what the audience hears at a stroke, or loses something. */
  readonly isGrave?: boolean;
  submit(answers: Answers): unknown;
}

/** The second half of a double tap must not land on the answer. */
const GUARD_MS = 400;

const question = signal<(Question & { readonly key: symbol }) | undefined>(undefined);

export function ask(asked: Question): void {
  question.value = { ...asked, key: Symbol() };
}

export const confirm = (title: string, verb: string, submit: () => unknown, text?: string): void =>
  ask({ title, verb, submit, text, isGrave: true });

function dismiss(): void {
  question.value = undefined;
}

client.lost$.subscribe(dismiss);

function Asked({ asked }: { asked: Question }): VNode {
  const { title, text, fields, verb, isGrave = false, submit } = asked;
  const dialog = useRef<HTMLDialogElement>(null);
  const isBusy = useSignal(isGrave);
  const error = useSignal("");
  const close = (): void => dialog.current?.close();
  useLayoutEffect(() => {
    dialog.current?.showModal();
    dialog.current?.querySelector<HTMLInputElement>("input[type=text]:focus")?.select();
    const guard = setTimeout(() => {
      if (isGrave) isBusy.value = false;
    }, GUARD_MS);
    return () => clearTimeout(guard);
  }, []);

  async function onSubmit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const data = new FormData(event.currentTarget as HTMLFormElement);
    isBusy.value = true;
    try {
      await submit({ text: (name) => String(data.get(name) ?? ""), all: (name) => data.getAll(name).map(String) });
      close();
    } catch (cause) {
      error.value = capitalised(reasonOf(cause));
      isBusy.value = false;
    }
  }

  return (
    <dialog ref={dialog} aria-labelledby="question" onClose={() => question.value === asked && dismiss()}>
      <form onSubmit={onSubmit}>
        <h2 id="question">{title}</h2>
        {text && <p class="dim">{text}</p>}
        {fields}
        {error.value && (
          <p role="alert" class="refusal">
            {error.value}
          </p>
        )}
        <div class="row end">
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button type="submit" class={isGrave ? "grave" : "primary"} disabled={isBusy.value}>
            {verb}
          </button>
        </div>
      </form>
    </dialog>
  );
}

export const Dialog = (): VNode | null =>
  question.value ? <Asked key={question.value.key} asked={question.value} /> : null;
