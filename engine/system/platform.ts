/** Something that differs between systems. Any other system gets what Linux does. */
export interface BySystem<T> {
  readonly linux: T;
  readonly darwin?: T;
  readonly win32?: T;
}

export const forThisSystem = <T>(choices: BySystem<T>): T =>
  choices[process.platform as keyof BySystem<T>] ?? choices.linux;
