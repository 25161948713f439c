/** How names are compared and shown. */

/** What tells two scenes apart. */
export const plainName = (name: string): string => name.normalize().toLowerCase().replace(/\s+/g, " ");

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
