/** The engine's public face, for a process that does the engine's work. */
export { DOUBTS } from "./align/estimate/reading.js";
export { type AlignedChannel, alignRecording } from "./align/recording.js";
export { type BlockTimes, timeBlocks } from "./audio/bench.js";
export { DRIVERS } from "./audio/drivers/index.js";
export { abandonProcess } from "./audio/native.js";
export { render } from "./audio/render.js";
export { type Engine, type EngineFacts, type EngineOptions, startEngine } from "./control/engine.js";
export { YamlFile } from "./files/document.js";
export { type LatencyReport, latencyReport } from "./graph/report.js";
export { specInAnyShow } from "./show/any-show.js";
export { readStrictly } from "./show/fields.js";
export { insertSchema } from "./show/insert-schema.js";
export { cautionsOf } from "./show/inserts.js";
export { type InsertKind, listKinds } from "./show/kinds.js";
export { loadShow, parseShow } from "./show/load.js";
export { referenceRows } from "./show/reference.js";
export { sceneCautions } from "./show/scenes/actions.js";
export { ParameterTree } from "./show/tree.js";
