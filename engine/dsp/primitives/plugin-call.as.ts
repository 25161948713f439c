/** Leaves WebAssembly, for code that is not ours. module.ts supplies it. */
export declare function runPlugin(index: i32, frames: i32): void;
