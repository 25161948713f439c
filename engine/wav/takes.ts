/** A folder of recordings holds take-001, take-002 and so on. */
import { listFolder } from "../system/home-folder.js";

export const takeName = (number: number): string => `take-${String(number).padStart(3, "0")}`;

/** The highest take number in a folder, or 0 if it has no takes. */
export const latestTake = (folder: string): number =>
  listFolder(folder).reduce((latest, name) => Math.max(latest, Number(/^take-(\d{1,9})$/i.exec(name)?.[1] ?? 0)), 0);
