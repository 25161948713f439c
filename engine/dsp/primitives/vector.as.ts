// Arithmetic on a vector of `LANES` floats.

const LANE_NUMBERS: usize = memory.data<f32>([1, 2, 3, 4, 5, 6, 7, 8], 32);

export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** a·b + c, with one rounding or two, depending on the processor. */
export function mad(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** Minimum and maximum in their "pseudo" forms, which are one instruction on x86, where the IEEE forms take eight. */
export function pmin(a: v128, b: v128): v128 {
  return f32x4.pmin(a, b);
}

export function pmax(a: v128, b: v128): v128 {
  return f32x4.pmax(a, b);
}

/** Limits `x` to the range from -limit to limit. */
export function clamp(x: v128, limit: v128): v128 {
  return pmin(pmax(x, f32x4.neg(limit)), limit);
}

export function ifElse(mask: v128, whenSet: v128, otherwise: v128): v128 {
  return v128.bitselect(whenSet, otherwise, mask);
}

export function isPositive(a: v128): v128 {
  return f32x4.gt(a, splat(0));
}

/** `from`, moved by `fraction` of the way to `to`. */
export function blend(from: v128, to: v128, fraction: v128): v128 {
  return mad(sub(to, from), fraction, from);
}

/** 1 in the first lane, 2 in the second, and so on. */
export function laneNumbers(): v128 {
  return v128.load(LANE_NUMBERS);
}

/** A mask of the first `count` lanes. */
export function firstLanes(count: i32): v128 {
  return f32x4.le(laneNumbers(), splat(f32(count)));
}

/** `offset` plus the logarithm of the magnitude, within 0.0002. This and `exp2` are minimax polynomials. */
export function log2(x: v128, offset: v128): v128 {
  const exponentBits = f32x4.convert_i32x4_s(v128.and(x, i32x4.splat(0x7f800000)));
  const whole = mad(exponentBits, splat(1 / f32(1 << 23)), sub(offset, splat(127 + 2.5198224)));
  const m = v128.or(v128.and(x, i32x4.splat(0x7fffff)), splat(1));
  return mad(mad(mad(mad(splat(-0.0821293), m, splat(0.6497031)), m, splat(-2.1341154)), m, splat(4.086364)), m, whole);
}

/** 2 to the power of `x`: within 0.011% for -126..126, and exact at whole numbers. */
export function exp2(x: v128): v128 {
  // Adding 1.5·2²³ rounds to a whole number and leaves it in the low bits.
  const rounded = add(x, splat(12582912));
  const f = sub(x, sub(rounded, splat(12582912)));
  const power = mad(mad(mad(splat(0.0550128), f, splat(0.2422132)), f, splat(0.6932828)), f, splat(1));
  return i32x4.add(power, i32x4.shl(rounded, 23));
}
