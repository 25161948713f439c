/** Plain inputs: for a dialog's form, or each with what it does when it is changed. */
import { useSignal } from "@preact/signals";
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { COLORS, type TrackLabel } from "../../../../engine/portable.js";
import { complain } from "../state/notices.js";
import { titleOf } from "./words.js";

export type Option = readonly [value: string, text: string];

interface InputProps {
  readonly label: string;
  /** Its name among a dialog's answers. */
  readonly name?: string;
  readonly value?: string;
  /** Outside a dialog. If this fails, the input goes back to `value`. */
  readonly commit?: (value: string) => unknown;
}

/** The input is written only when `value` changes, so that news from elsewhere does not wipe what is being typed. */
function useInput<E extends HTMLInputElement | HTMLSelectElement>({ name, value = "", commit }: InputProps): object {
  const ref = useRef<E>(null);
  const commits = useSignal(0);
  useLayoutEffect(() => {
    if (ref.current) ref.current.value = value;
  }, [value, commits.value]);
  const onChange = async (): Promise<void> => {
    if (!commit || !ref.current || ref.current.value === value) return;
    try {
      await commit(ref.current.value);
    } catch (error) {
      complain(error);
    }
    commits.value += 1;
  };
  // What acts at once must be easy to back out of. An arrow key would otherwise try each choice of a list on the audience.
  const onKeyDown = (event: KeyboardEvent): void => {
    const input = commit && ref.current;
    if (input && event.key === "Escape") input.value = value;
    const picks = /^(Arrow|Page|Home|End|\S$)/.test(event.key) && !(event.altKey || event.ctrlKey || event.metaKey);
    if (!picks || !(input instanceof HTMLSelectElement) || input.form) return;
    event.preventDefault();
    input.showPicker?.();
  };
  return { ref, name, onChange, onKeyDown };
}

export function TextInput(props: InputProps & { hint?: string; list?: string }): VNode {
  return (
    <label class="input">
      <span>{props.label}</span>
      <input
        type="text"
        placeholder={props.hint}
        list={props.list}
        autocomplete="off"
        spellcheck={false}
        maxLength={500}
        {...useInput(props)}
      />
    </label>
  );
}

export function Select(props: InputProps & { options: readonly Option[]; address?: string; text?: string }): VNode {
  const { label, options, address, text = label, value = options[0]?.[0] } = props;
  return (
    <label class="input" data-address={address}>
      {text && <span>{text}</span>}
      <select aria-label={label} {...useInput({ ...props, value })}>
        {options.map(([option, words]) => (
          <option key={option} value={option}>
            {words}
          </option>
        ))}
      </select>
    </label>
  );
}

export const optionsOf = (labels: readonly TrackLabel[]): Option[] => labels.map(({ id, name }) => [id, name]);
export const wordOptions = (words: readonly string[]): Option[] => words.map((word) => [word, titleOf(word)]);
export const COLOR_OPTIONS: readonly Option[] = [["", "None"], ...wordOptions(COLORS)];

/** For a dialog. */
export function Ticks({
  label,
  name,
  items,
  ticked = [],
}: {
  label: string;
  name: string;
  items: readonly TrackLabel[];
  ticked?: readonly string[];
}): VNode {
  return (
    <fieldset class="ticks">
      <legend>{label}</legend>
      {items.map((item) => (
        <label key={item.id} data-color={item.color}>
          <input type="checkbox" name={name} value={item.id} defaultChecked={ticked.includes(item.id)} />
          <span>{item.name}</span>
        </label>
      ))}
    </fieldset>
  );
}

interface ButtonProps {
  readonly children: ComponentChildren;
  /** Where the text alone would not say what it works on. */
  readonly label?: string;
  readonly look?: string;
  readonly isOn?: boolean;
  readonly isDisabled?: boolean;
  readonly color?: string;
  readonly about?: string;
  /** What touching it names while learning. */
  readonly address?: string;
  /** A promise that fails is shown as a notice. */
  onPress(): unknown;
}

export function Button({
  children,
  label,
  look,
  isOn,
  isDisabled,
  color,
  about,
  address,
  onPress,
}: ButtonProps): VNode {
  const press = async (): Promise<unknown> => onPress();
  return (
    <button
      type="button"
      class={look}
      aria-label={label}
      aria-pressed={isOn}
      disabled={isDisabled}
      title={about}
      data-color={color}
      data-address={address}
      onClick={() => press().catch(complain)}
    >
      {children}
    </button>
  );
}
