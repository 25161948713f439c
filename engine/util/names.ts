/** A name with letter case and spacing normalised. Two scenes are the same if these forms are equal. */
export const comparableName = (name: string): string => name.normalize().toLowerCase().replace(/\s+/g, " ");

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
