export { type Binding, type Job, labelOf } from "./binding.js";
export { bundledProfiles, SCHEMA_FILE } from "./bundled.js";
export type { Control, ControlOf, Encoding } from "./controls.js";
export { MAX_STRIPS, TOP_7_BIT, TOP_14_BIT, tokensOf } from "./fields.js";
export { type Fault, inherit, type Merged } from "./inherit.js";
export { buildProfile, type Profile } from "./profile.js";
export { type ProfileFile, profileSchema } from "./schema.js";
export {
  BANK_MOVES,
  BASE_LAYER,
  type BankMove,
  type Mapping,
  NOTHING,
  PAGES,
  type Page,
  readTarget,
  type TargetKind,
} from "./targets.js";
export * from "./wires.js";
export { BOARDS, type Board, type BoardName } from "./wiring/boards.js";
export type { Chain, Chip } from "./wiring/chips.js";
export { CHIP_PINS } from "./wiring/keys.js";
export type { Part } from "./wiring/parts.js";
export type { Pin } from "./wiring/pins.js";
export type { Wiring } from "./wiring/wiring.js";
