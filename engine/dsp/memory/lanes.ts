import { type Layout, type Located, locate } from "./layout.js";

/** The cells of one record, once for each lane. */
export const lanesOf = <L extends Layout>(layout: L, address: number, laneCount: number): Located<L>[] =>
  Array.from({ length: laneCount }, (_, lane) => locate(layout, address, lane));
