/**
 * Records in WebAssembly memory, declared once. The build turns each layout into an AssemblyScript class for the
 * kernels, and `locate` gives the control thread the address of each field.
 */

/** The floats in a vector. Every kernel is built narrow, and one that is declared with `wideKernel` also wide. */
export const NARROW_LANES = 4;
export const WIDE_LANES = 8;

export const PRIMITIVES = {
  i32: { bytes: 4, kernelType: "i32" },
  f32: { bytes: 4, kernelType: "f32" },
  f64: { bytes: 8, kernelType: "f64" },
  pointer: { bytes: 4, kernelType: "usize" },
  /** A float for each channel of a lane group. A narrow kernel uses the first four, so records suit both widths. */
  lanes: { bytes: 4 * WIDE_LANES, kernelType: "v128" },
  /** Four floats, for a kernel that is only narrow. */
  vector: { bytes: 4 * NARROW_LANES, kernelType: "v128" },
} as const;

export type Fields = { readonly [name: string]: keyof typeof PRIMITIVES | Layout };

export interface Layout<F extends Fields = Fields> {
  readonly name: string;
  readonly fields: F;
  readonly offsets: Readonly<Record<string, number>>;
  readonly bytes: number;
  readonly alignment: number;
}

/** A layout whose `source`, a path under engine/ without `.as.ts`, exports `process(state, frames)`. */
export interface Kernel<F extends Fields = Fields> extends Layout<F> {
  readonly source: string;
  readonly hasWideForm: boolean;
}

export interface WideKernel<F extends Fields = Fields> extends Kernel<F> {
  readonly hasWideForm: true;
}

/** One 32-bit word. `sent` is the last value that the control thread gave it. */
export interface Cell {
  readonly address: number;
  readonly isFloat: boolean;
  sent?: number;
}

export type Located<L extends Layout> = { readonly address: number } & {
  readonly [K in keyof L["fields"]]: L["fields"][K] extends Layout ? Located<L["fields"][K]> : Cell;
};

export const roundUp = (value: number, multiple: number): number => Math.ceil(value / multiple) * multiple;

export function record<const F extends Fields>(name: string, fields: F): Layout<F> {
  const offsets: Record<string, number> = {};
  let bytes = 0;
  let alignment = 4;
  for (const [field, type] of Object.entries(fields)) {
    const size = typeof type === "string" ? PRIMITIVES[type].bytes : type.bytes;
    const boundary = typeof type === "string" ? size : type.alignment;
    offsets[field] = roundUp(bytes, boundary);
    bytes = offsets[field] + size;
    alignment = Math.max(alignment, boundary);
  }
  return { name, fields, offsets, bytes: roundUp(bytes, alignment), alignment };
}

export function kernel<const F extends Fields>(name: string, source: string, fields: F): Kernel<F> {
  return { ...record(name, fields), source, hasWideForm: false };
}

/** A kernel that counts in `LANES` and `VECTOR_BYTES`, and so works at either width. */
export function wideKernel<const F extends Fields>(name: string, source: string, fields: F): WideKernel<F> {
  return { ...kernel(name, source, fields), hasWideForm: true };
}

/** The cells of the record at `address`. Vector fields give the cell of one `lane`. */
export function locate<L extends Layout>(layout: L, address: number, lane = 0): Located<L> {
  const cells: Record<string, unknown> = { address };
  for (const [field, type] of Object.entries(layout.fields)) {
    const start = address + (layout.offsets[field] ?? 0);
    const isVector = type === "lanes" || type === "vector";
    cells[field] =
      typeof type === "string"
        ? { address: isVector ? start + lane * 4 : start, isFloat: isVector || type === "f32" }
        : locate(type, start, lane);
  }
  return cells as Located<L>;
}
