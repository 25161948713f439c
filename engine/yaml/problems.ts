/** Validates raw YAML against a zod schema, and describes the problems in plain words. */
import { z } from "zod";
import { printable, quoted, UserError } from "../util/errors.js";
import { suggestion } from "../util/suggest.js";
import { conform, type Problem } from "./conform.js";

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

export function describeYamlValue(value: unknown): string {
  if (Array.isArray(value)) return "a list";
  if (value === undefined || value === null || value === "") return "nothing";
  return typeof value === "object" ? "key: value pairs" : quoted(String(value));
}

/** Our wording for a zod issue. Undefined keeps zod's own message. */
export function explainZodIssue(issue: z.core.$ZodRawIssue): string | undefined {
  switch (issue.code) {
    case "invalid_type": {
      const keys = issue.inst instanceof z.ZodObject ? ` (${Object.keys(issue.inst.shape).join(", ")})` : "";
      return `expected ${EXPECTED[issue.expected] ?? issue.expected}${keys}, but found ${describeYamlValue(issue.input)}.`;
    }
    case "invalid_value":
      return `${describeYamlValue(issue.input)} is not a choice here.${suggestion(String(issue.input), issue.values.map(String))}`;
    case "too_big":
      return issue.origin === "number" ? `${issue.input} is above the limit of ${issue.maximum}.` : undefined;
    case "too_small":
      return issue.origin === "number" ? `${issue.input} is below the limit of ${issue.minimum}.` : undefined;
    default:
      return undefined;
  }
}

/** Flattens a zod issue. For a union, it gives the problems of the option whose type matches the value. */
function problemsOf(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const isOtherForm = ({ code, path }: z.core.$ZodIssue): boolean => code === "invalid_type" && path.length === 0;
  const issues = issue.errors.find((form) => !form.some(isOtherForm)) ?? issue.errors[0] ?? [];
  return issues.flatMap(problemsOf).map(({ path, message }) => ({ path: [...issue.path, ...path], message }));
}

export function describeProblem({ path, message }: Problem): string {
  // People count bands and inserts from 1.
  const keys = path.map((key) => (typeof key === "number" ? key + 1 : printable(String(key)).slice(0, 80)));
  return path.length > 0 ? `${keys.join(".")}: ${message}` : message;
}

/** Throws a UserError with the first few problems, if there are any. For data that has no file and line to report. */
export function throwIfProblems(problems: readonly Problem[]): void {
  if (problems.length > 0) throw new UserError(problems.slice(0, 3).map(describeProblem).join(" "));
}

/** Conforms raw maps, lists and strings to `schema`, and validates them. `check` must throw if given any problems. */
export function parseWithSchema<T>(schema: z.ZodType<T>, raw: unknown, check = throwIfProblems): T {
  const problems: Problem[] = [];
  const conformed = conform(schema, raw, [], problems);
  check(problems);
  const result = schema.safeParse(conformed, { error: explainZodIssue });
  check(result.error?.issues.flatMap(problemsOf) ?? []);
  return result.data as T;
}
