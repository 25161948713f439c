/** Where the bridge's news and warnings go. */
export interface Logger {
  readonly note: (message: string) => void;
  readonly warn: (message: string) => void;
}
