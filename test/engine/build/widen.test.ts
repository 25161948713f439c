import { expect, test } from "vitest";
import { hoistConstants } from "../../../engine/build/hoist-constants.js";
import { toBinary, toText } from "../../../engine/build/wat.js";
import { widen } from "../../../engine/build/widen.js";

const INPUT = [1, -2, 3, -4, 5, -6, 7, 0];
const X = "(v128.load (i32.const 0))";
const twos = "(v128.const f32x4 2 2 2 2)";
const store = (value) => `(v128.store (i32.const 32) ${value})`;

const textOf = (body, others = "") =>
  toText(
    toBinary(`(module (memory (export "memory") 1) ${others}
      (func (export "run") (param $n i32) (local $x v128) ${body}))`),
  );

/** Runs the widened body with `INPUT` at address 0, and returns the eight floats at address 32. */
function run(body, n = 0) {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(toBinary(widen(hoistConstants(textOf(body))))));
  const floats = new Float32Array(exports.memory.buffer);
  floats.set(INPUT);
  exports.run(n);
  return [...floats.subarray(8, 16)];
}

test("arithmetic reaches all eight lanes, with its operands in order", () => {
  expect(run(store(`(f32x4.sub (f32x4.mul (local.tee $x ${X}) (local.get $x)) ${twos})`))).toEqual(
    INPUT.map((x) => x * x - 2),
  );
});

test("a loop keeps its vectors, and its constants once they are hoisted", () => {
  const body = `(local.set $x ${X})
    (loop (local.set $x (f32x4.mul (local.get $x) ${twos}))
      (br_if 0 (local.tee $n (i32.sub (local.get $n) (i32.const 1)))))
    ${store("(local.get $x)")}`;
  expect(run(body, 3)).toEqual(INPUT.map((x) => 8 * x));
  expect(hoistConstants(textOf(body))).toMatch(/v128\.const.*\bloop\b/s);
});

test.each([
  ["select", `(select ${X} ${twos} (select (local.get $n) (i32.const 0) (local.get $n)))`],
  ["if", `(if (result v128) (local.get $n) (then ${X}) (else (drop ${X}) ${twos}))`],
])("a choice of vectors by %s takes both halves from one of them", (_, choice) => {
  // After a `return`, validation would not notice a half that was left on the stack.
  const body = `(local.set $x ${choice}) ${store("(local.get $x)")} (return)`;
  expect([run(body, 1), run(body, 0)]).toEqual([INPUT, Array(8).fill(2)]);
});

test("a test of all lanes, or of any, sees the high half", () => {
  const flag = (condition) => run(store(`(f32x4.splat (f32.convert_i32_s ${condition}))`))[0];
  expect(flag(`(i32x4.all_true ${X})`)).toBe(0);
  expect(flag(`(v128.any_true (f32x4.gt ${X} (v128.const f32x4 6 6 6 6)))`)).toBe(1);
});

test.each([
  ["a constant whose lanes differ", store("(v128.const f32x4 1 2 3 4)"), "", /run: .*v128\.const.*its lanes differ/],
  ["an offset of four lanes", store("(v128.load offset=16 (i32.const 0))"), "", /run: .*offset=16.*VECTOR_BYTES/],
  ["one lane", `(drop (f32x4.extract_lane 0 ${X}))`, "", /run: .*extract_lane.*no form for eight lanes/],
  ["a global", store("(global.get 0)"), `(global v128 ${twos})`, /run: .*global\.get/],
  ["a vector parameter", "(nop)", '(func (export "helper") (param v128) (nop))', /helper: .*passes vectors/],
])("%s stops the build", (_, body, others, message) => {
  expect(() => widen(textOf(body, others))).toThrow(message);
});
