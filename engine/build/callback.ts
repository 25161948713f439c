/** `npm run callback [-- FOLDER]`, from the project root: compiles callback.c for every system. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { CALLBACK_TARGETS, type CallbackTarget, callbackFileOf } from "../drivers/callback/targets.js";

const SOURCE_FOLDER = "engine/drivers/callback";
const COMPILE_FLAGS = "-c -O2 -Wall -Werror -ffreestanding -fno-builtin -nostdinc -fno-stack-protector -fno-ident";
/** Nothing is imported from libSystem, but macOS may refuse a library that does not name it. */
const LIBSYSTEM_STUB = `--- !tapi-tbd
tbd-version: 4
targets: [ x86_64-macos, arm64-macos ]
install-name: /usr/lib/libSystem.B.dylib
...
`;

const [folder = join(SOURCE_FOLDER, "binaries")] = process.argv.slice(2);
const scratch = mkdtempSync(join(tmpdir(), "lockstep-callback-"));
const [object, stub] = [join(scratch, "callback.o"), join(scratch, "libSystem.tbd")];

function run(commandLine: string, ...paths: string[]): void {
  const [command = "", ...flags] = commandLine.split(" ");
  execFileSync(command, [...flags, ...paths], { stdio: "inherit" });
}

/** Needs Debian 12's clang-14 and lld-14. The same compiler gives the same bytes. */
function build(target: CallbackTarget): void {
  const { triple, extension } = CALLBACK_TARGETS[target];
  const output = join(folder, callbackFileOf(target));
  const extra = extension === "so" ? ` -fPIC${target === "linux-arm64" ? " -mno-outline-atomics" : ""}` : "";
  run(`clang-14 --target=${triple} ${COMPILE_FLAGS}${extra}`, join(SOURCE_FOLDER, "callback.c"), "-o", object);
  if (extension === "so") {
    run("ld.lld-14 -shared -s -z defs -z noexecstack", object, "-o", output);
  } else if (extension === "dylib") {
    const system = `-arch ${triple.split("-")[0]} -platform_version macos 11.0 11.0`;
    const flags = `-dylib ${system} -install_name @rpath/callback.dylib -adhoc_codesign --threads=1`;
    run(`ld64.lld-14 ${flags}`, object, stub, "-o", output);
  } else {
    const unused = `/implib:${join(scratch, "callback.lib")}`;
    run("lld-link-14 /dll /noentry /nodefaultlib /timestamp:0", unused, object, `/out:${output}`);
  }
}

try {
  writeFileSync(stub, LIBSYSTEM_STUB);
  for (const target of Object.keys(CALLBACK_TARGETS)) build(target as CallbackTarget);
} finally {
  rmSync(scratch, { recursive: true });
}
