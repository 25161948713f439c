export interface Logger {
  readonly note: (message: string) => void;
  readonly warn: (message: string) => void;
}
