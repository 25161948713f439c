import { z } from "zod";
import type { Problem } from "./conform.js";
import { quoted } from "./errors.js";
import { suggestion } from "./suggest.js";

const EXPECTED: Readonly<Record<string, string>> = {
  array: "a list, such as [a, b]",
  boolean: "true or false",
  int: "a whole number",
  map: "name: value pairs",
  number: "a number",
  object: "key: value pairs",
  record: "name: value pairs",
  string: "text",
};

/** A value from a file, as a message shows it. */
export function described(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === undefined || value === null || value === "") return "nothing";
  return typeof value === "object" ? "key: value pairs" : quoted(String(value));
}

/** Words for the validator's own complaints. */
export function explainIssue(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type": {
      const keys = issue.inst instanceof z.ZodObject ? ` (${Object.keys(issue.inst.shape).join(", ")})` : "";
      return `expected ${EXPECTED[issue.expected] ?? issue.expected}${keys}, but found ${described(issue.input)}.`;
    }
    case "invalid_value":
      return `${described(issue.input)} is not a choice here.${suggestion(String(issue.input), issue.values.map(String))}`;
    case "too_big":
      return issue.origin === "number" ? `${issue.input} is above the limit of ${issue.maximum}.` : undefined;
    case "too_small":
      return issue.origin === "number" ? `${issue.input} is below the limit of ${issue.minimum}.` : undefined;
    default:
      return undefined;
  }
}

/** Where a value may take several forms, what is wrong with it in the form that it was written in. */
export function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const isOtherForm = ({ code, path }: z.core.$ZodIssue): boolean => code === "invalid_type" && path.length === 0;
  const issues = issue.errors.find((form) => !form.some(isOtherForm)) ?? issue.errors[0] ?? [];
  return issues.flatMap(problemsOf).map(({ path, message }) => ({ path: [...issue.path, ...path], message }));
}
