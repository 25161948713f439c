/** What the command line and the library agree on for work with no device. */
export const OFFLINE_BLOCK_FRAMES = 64;
export const MAX_TAIL_SECONDS = 86_400;
