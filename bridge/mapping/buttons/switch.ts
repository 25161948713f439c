/** A button on a parameter. */
import { combineLatest, map, of, switchMap } from "rxjs";
import { at, coerce, stepsAcross, travelOf, type Value, valueAt } from "../../../engine/remote.js";
import type { Job } from "../../../surface-config/index.js";
import { type Setting, TAP_ADDRESS } from "../../client/engine-client.js";
import type { Role } from "../common/button-role.js";
import { isCentred } from "../controls/encoder.js";
import { type Aim, adjustable, aim$, aimed$, aimOf, apply, type Context, guarded } from "../view/context.js";
import { hold } from "./momentary.js";
import { beatLight$ } from "./tempo.js";

/** What the button sets, and what it returns to. */
function endsOf({ job, slot, scale }: Aim, { spec }: Setting): [on: Value, off: Value] {
  const [on, off] = [scale.valueAt(1), scale.valueAt(0)];
  if (job.value !== undefined) return [at(slot.address, () => coerce(spec, job.value ?? "")), off];
  if (spec.kind !== "number" || job.range || travelOf(spec, spec.default) === 0) return [on, off];
  // On a level, "on" is its default, never the top of its range.
  return job.invert ? [on, spec.default] : [spec.default, off];
}

function isOn(aim: Aim, setting: Setting): boolean {
  const [on, off] = endsOf(aim, setting);
  // A level between the two ends is on, because it is heard.
  return aim.job.value !== undefined || aim.job.invert ? setting.value === on : setting.value !== off;
}

function toggled(aim: Aim, setting: Setting): Value {
  const { spec, value } = setting;
  if (spec.kind === "choice" && !aim.job.range && aim.job.value === undefined) {
    const steps = stepsAcross(spec);
    return valueAt(spec, ((spec.options.indexOf(String(value)) + 1) % (steps + 1)) / steps);
  }
  return endsOf(aim, setting)[isOn(aim, setting) ? 1 : 0];
}

export function parameterRole(job: Job, context: Context): Role {
  const mode = job.mode ?? (job.value === undefined ? "toggle" : "radio");
  /** A momentary one returns what lets go. */
  const operate = (): (() => void) | undefined => {
    const aim = aimOf(job, context);
    const setting = adjustable(context, aim);
    if (!aim) return undefined;
    const { address } = aim.slot;
    if (aim.spec.kind === "action") apply(context, address, job.value ?? true);
    if (!setting) return undefined;
    const value = mode === "toggle" ? toggled(aim, setting) : endsOf(aim, setting)[0];
    if (mode === "momentary") return hold(context, address, setting.value, value);
    apply(context, address, value);
    return undefined;
  };
  const lit$ = aimed$(
    context,
    aim$(() => job, context),
  ).pipe(
    map((aimed) => {
      if (aimed?.spec.kind === "action") return job.value !== undefined && aimed.value === job.value;
      return !!aimed && !!guarded(context, () => isOn(aimed, aimed));
    }),
  );
  const light$ = job.to.toLowerCase() === TAP_ADDRESS ? beatLight$(context) : lit$;
  const press = (): (() => void) => guarded(context, operate) ?? (() => {});
  return mode === "momentary" ? { hold: press, light$ } : { press, light$ };
}

/** It blinks for a track that only a DCA or a mute group has muted. Steady, it would promise that a press unmutes. */
export function muteRole(job: Job, context: Context): Role {
  const role = parameterRole(job, context);
  // Such a button is lit for something other than silence.
  if (job.invert || job.range || job.value !== undefined) return role;
  const silenced$ = aim$(() => job, context).pipe(
    map((aim) => /^\/tracks\/[^/]+(?=\/mute$)/.exec(aim?.slot.address ?? "")?.[0]),
    switchMap((track) => (track ? context.client.watch(`${track}/silenced`) : of(undefined))),
  );
  return {
    ...role,
    light$: combineLatest([role.light$, silenced$], (light, silenced) => light || (!!silenced?.value && "blinking")),
  };
}

/** A push on a pot. It changes no number but a pan, because a pot is easily pushed while it is turned. */
export function pushRole({ strip }: Job, context: Context): Role {
  return {
    press() {
      const aim = aimOf({ to: "pot", strip }, context);
      const setting = adjustable(context, aim);
      if (!aim || !setting) return;
      const { address, enabledBy } = aim.slot;
      const ping = context.client.find(address.replace(/\/samples$/, "/ping"));
      if (ping && ping !== address) apply(context, ping, true);
      else if (enabledBy) apply(context, enabledBy, !context.client.settings.get(enabledBy)?.value);
      else if (setting.spec.kind !== "number") apply(context, address, toggled(aim, setting));
      else if (isCentred(setting.spec) && address.endsWith("/pan")) apply(context, address, 0);
    },
    light$: of(false),
  };
}
