export { bundledProfiles } from "./bundled.js";
export type { Control, ControlOf } from "./controls.js";
export { BANK_MOVES, type BankMove, type Binding, type Profile, profileSchema, STRIP_PREFIX } from "./profile.js";
