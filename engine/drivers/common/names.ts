/** In the order that `auto` tries them. */
export const DRIVER_NAMES = ["jack", "wasapi", "wasapi-exclusive", "portaudio", "none"] as const;
export type DriverName = (typeof DRIVER_NAMES)[number];
