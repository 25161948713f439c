export { bundledProfiles, SCHEMA_FILE } from "./bundled.js";
export type { Control, ControlOf, Encoding } from "./controls.js";
export { MAX_STRIPS, TOP_7_BIT, TOP_14_BIT, tokensOf } from "./fields.js";
export { type Fault, inherit, type Merged } from "./inherit.js";
export { type Binding, buildProfile, type Job, labelOf, type Profile } from "./profile.js";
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
} from "./targets.js";
export * from "./wires.js";
