/** The systems that the callback is built for, by `PLATFORM-ARCH` as Node names them. */
export const CALLBACK_TARGETS = {
  "linux-x64": { triple: "x86_64-linux-gnu", extension: "so" },
  "linux-arm64": { triple: "aarch64-linux-gnu", extension: "so" },
  "darwin-x64": { triple: "x86_64-apple-macos11", extension: "dylib" },
  "darwin-arm64": { triple: "arm64-apple-macos11", extension: "dylib" },
  "win32-x64": { triple: "x86_64-pc-windows-msvc", extension: "dll" },
} as const;

export type CallbackTarget = keyof typeof CALLBACK_TARGETS;

export const callbackFileOf = (target: CallbackTarget): string => `${target}.${CALLBACK_TARGETS[target].extension}`;
