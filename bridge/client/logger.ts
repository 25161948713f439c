/** Where the bridge's news and warnings go. */
export interface Reporter {
  readonly note: (message: string) => void;
  readonly warn: (message: string) => void;
}
