/** Calls out of WebAssembly to run a plug-in. module.ts supplies this function. */
export declare function runPlugin(index: i32, frames: i32): void;
