/** The keys of `DRIVERS`, in the order that `auto` tries them. They are kept apart so that no driver need be loaded. */
export const DRIVER_NAMES = ["jack", "wasapi", "wasapi-exclusive", "portaudio", "none"] as const;
export type DriverName = (typeof DRIVER_NAMES)[number];
