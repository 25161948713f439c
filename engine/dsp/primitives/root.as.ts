import { ROOT_ADDRESS, Root } from "shared";

export function root(): Root {
  return Root.at(ROOT_ADDRESS);
}
