/** A value for each operating system. A system that has none gets the value for Linux. */
export interface BySystem<T> {
  readonly linux: T;
  readonly darwin?: T;
  readonly win32?: T;
}

export const forThisSystem = <T>(choices: BySystem<T>): T =>
  choices[process.platform as keyof BySystem<T>] ?? choices.linux;
