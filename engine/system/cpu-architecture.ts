/** Reads a library's CPU architectures from its header: ELF, Mach-O or PE. */
import { closeSync, openSync, readSync } from "node:fs";

type MachineCodes = Readonly<Record<number, string>>;

// Each format's machine codes, with the names that `process.arch` uses.
const ELF: MachineCodes = { 3: "ia32", 40: "arm", 62: "x64", 183: "arm64", 243: "riscv64" };
const MACH_O: MachineCodes = { 7: "ia32", 12: "arm", 16777223: "x64", 16777228: "arm64" };
const PE: MachineCodes = { 332: "ia32", 34404: "x64", 43620: "arm64" };

const HEADER_BYTES = 4096;
const FAT_ENTRY_BYTES = 20;

function architecturesIn(header: Buffer): (string | undefined)[] {
  const magic = header.toString("hex", 0, 4);
  if (magic === "7f454c46") return [ELF[header.readUInt16LE(18)]];
  if (magic === "cffaedfe" || magic === "cefaedfe") return [MACH_O[header.readUInt32LE(4)]];
  if (magic === "cafebabe") {
    const length = Math.min(header.readUInt32BE(4), 8);
    return Array.from({ length }, (_, entry) => MACH_O[header.readUInt32BE(8 + entry * FAT_ENTRY_BYTES)]);
  }
  return magic.startsWith("4d5a") ? [PE[header.readUInt16LE(header.readUInt32LE(60) + 4)]] : [];
}

/** Empty if the file is not a library, or cannot be read. */
export function architecturesOf(path: string): string[] {
  try {
    const [file, header] = [openSync(path, "r"), Buffer.alloc(HEADER_BYTES)];
    try {
      readSync(file, header);
    } finally {
      closeSync(file);
    }
    return architecturesIn(header).map((name) => name ?? "another processor");
  } catch {
    return [];
  }
}
