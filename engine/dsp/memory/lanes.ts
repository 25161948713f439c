import { type Layout, type Located, locate } from "./layout.js";
import { LANES } from "./records.js";

/** The cells of one record, once for each lane. */
export const lanesOf = <L extends Layout>(layout: L, address: number): Located<L>[] =>
  Array.from({ length: LANES }, (_, lane) => locate(layout, address, lane));
