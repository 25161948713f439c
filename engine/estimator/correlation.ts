/** Finds an offset by weighted cross-correlation of summed spectra, and tests it against the known causes of error. */
import { msToExactFrames } from "../params/units.js";
import { peakOf, sumOf } from "./arrays.js";
import { Arrivals, type DirectSound } from "./arrival.js";
import type { Framing } from "./framing.js";
import { ImpulseResponse, type Peak } from "./impulse-response.js";
import { type Answer, confidenceOf, isAnswer, type NoAnswer } from "./reading.js";
import { Spectra } from "./spectra.js";
import { isPureTone, misleadingPowerOf } from "./tones.js";
import { SIDES, Weighting } from "./weighting.js";

export interface Match extends Answer {
  /** Whether the match is one arrival with nothing before it, as opposed to the tallest of several. */
  readonly isClear: boolean;
}

type ResponseOf = (weighting: Weighting) => ImpulseResponse;

interface Candidate {
  readonly peak: Peak;
  /** The weighting that the peak was found with. */
  readonly view: ResponseOf;
  /** The result of each test, divided by its limit. 1 or more passes. */
  readonly margins: readonly number[];
  readonly isClear: boolean;
  /** In each half of the evidence, the peak must reach this share of that half's tallest peak. */
  readonly halfShare?: number;
}

/** Peak heights, in standard deviations of noise. Noise alone gives peaks of about 4, and pitched sound more. */
const HEIGHT = { matched: 5.5, least: 8, showsReflections: 10, strong: 25 } as const;
/** How much of the spectrum must be in phase at a peak. Two microphones on a drum stay under 0.4. */
const FIT = { clear: 0.55, matched: 0.7 } as const;
const RIVALS = 4;
/** By how many standard errors a faint peak must be taller than each rival. */
const MIN_LEAD = 3.5;
const MAX_RIVAL_SHARE = 0.8;
const LONE_RIVAL_SHARE = 0.4;
const MAX_ERROR_MS = 0.01;
const MAX_ERROR_FRAMES = 0.25;
const TOLERANCE_MS = 0.02;
const HALF_SHARE = { tallest: 0.5, direct: 0.2 } as const;
/** A half of the evidence with less than this share of the power holds a pause, and cannot veto an answer. */
const FAINT_HALF = 0.03;
/** The confidence that an answer needs when not both halves of the evidence support it. */
const UNSTEADY_CONFIDENCE = 0.6;
const COPY_SHARE = 0.95;

const POWERS = ["referencePower", "channelPower"] as const;
const phaseOnly: ResponseOf = (weighting) => weighting.phaseOnly();
const heightOf = (peak: Peak, { noise }: ImpulseResponse): number => Math.abs(peak.height) / noise;
const heightMarginOver = (peak: Peak, rival?: Peak): number =>
  MAX_RIVAL_SHARE * Math.abs(peak.height / (rival?.height ?? 0));

export class Correlation {
  readonly impulse: ImpulseResponse;
  private readonly isPure: boolean;
  private readonly isMostlyTones: boolean;
  private readonly whole: Spectra;
  private readonly weighting: Weighting;
  private readonly halves: { weighting: Weighting; isFaint: boolean }[];

  constructor(
    halves: readonly Spectra[],
    private readonly framing: Framing,
  ) {
    const whole = new Spectra(framing.bins, halves);
    this.whole = whole;
    const misleadingPower = misleadingPowerOf(whole);
    this.isPure = POWERS.some((power) => isPureTone(whole[power]));
    this.isMostlyTones = sumOf(misleadingPower) > sumOf(whole.referencePower) / 2;
    this.weighting = new Weighting(whole, misleadingPower, framing);
    this.impulse = this.weighting.phaseOnly();
    this.halves = halves.map((half) => ({
      weighting: new Weighting(half, misleadingPower, framing),
      isFaint: POWERS.some((power) => sumOf(half[power]) < FAINT_HALF * sumOf(whole[power])),
    }));
  }

  read(): Match | NoAnswer {
    const found = this.isPure ? "tone" : this.search();
    if (isAnswer(found)) return this.isCrosstalk(found) ? "ambiguous" : found;
    return this.isMostlyTones ? "tone" : found;
  }

  /** Crosstalk is faint shared noise with no offset. It can win in the bands that a loud, dull source leaves empty. */
  private isCrosstalk({ offsetFrames }: Match): boolean {
    if (Math.abs(offsetFrames) > 1) return false;
    const { cross, referencePower, channelPower } = this.whole;
    const unweighted = new ImpulseResponse(cross, this.framing);
    const isCopy = unweighted.largest > COPY_SHARE * Math.sqrt(sumOf(referencePower) * sumOf(channelPower));
    return isCopy && peakOf(unweighted.between(-1, 1)) < COPY_SHARE * unweighted.largest;
  }

  private search(): Match | NoAnswer {
    const [top, ...rivals] = this.impulse.peaks(1 + RIVALS);
    if (!top) return "unrelated";
    const height = heightOf(top, this.impulse);
    const arrivals = height >= HEIGHT.showsReflections ? new Arrivals(this.weighting, this.framing) : undefined;
    const direct = arrivals?.directBefore(top);
    if (direct) return this.readDirect(direct);
    const strong = arrivals && height >= HEIGHT.strong ? this.readStrong(top, rivals, arrivals) : undefined;
    if (strong && strong !== "ambiguous") return strong;
    const plain = strong ?? this.readFaint(phaseOnly, HEIGHT.least);
    if (plain === "disagree") return plain;
    const matched = SIDES.map((noisy) => this.readFaint((each) => each.matched(noisy), HEIGHT.matched, FIT.matched));
    const answer = [...matched, plain].find(isAnswer);
    if (answer?.isClear) return answer;
    const [tallest] = rivals.flatMap((rival) => arrivals?.directBefore(rival) ?? []);
    return tallest ? this.readDirect(tallest) : plain;
  }

  private readDirect({ peak, side, margin }: DirectSound): Match | NoAnswer {
    const view: ResponseOf = (weighting) => weighting.reflected(side);
    return this.confirm({ peak, view, margins: [margin], isClear: true, halfShare: HALF_SHARE.direct });
  }

  /** Reads a peak far above the noise, where the risk is a reflection or a second source. */
  private readStrong(peak: Peak, rivals: readonly Peak[], arrivals: Arrivals): Match | NoAnswer {
    const isClear = !!arrivals.first && !arrivals.areApart(arrivals.first.peak, peak);
    const isSameSource = (other: Peak): boolean =>
      !arrivals.areApart(other, peak) || arrivals.areOneSource(other, peak);
    const rival = rivals.find((other) => !(isClear && isSameSource(other)));
    const margins = [heightOf(peak, this.impulse) / HEIGHT.least, heightMarginOver(peak, rival)];
    return this.confirm({ peak, view: phaseOnly, margins, isClear });
  }

  /** Reads a peak near the noise, where the risk is that a neighbouring peak is the true one. */
  private readFaint(view: ResponseOf, minHeight: number, minFit = 0): Match | NoAnswer {
    const impulse = view(this.weighting);
    const [peak, ...rivals] = impulse.peaks(1 + RIVALS);
    if (!peak || heightOf(peak, impulse) < minHeight) return "unrelated";
    const fit = impulse.fitOf(peak);
    if (fit < minFit) return "unrelated";
    const leads = rivals.map((rival) => impulse.leadOver(peak, rival) / MIN_LEAD);
    // With few windows, two unrelated notes of the same pitch can stay in phase.
    const margins = [heightOf(peak, impulse) / (minHeight * (1 + 8 / this.whole.windows ** 2)), ...leads];
    const isLone = rivals.every(({ height }) => Math.abs(height) < LONE_RIVAL_SHARE * Math.abs(peak.height));
    const isClear = isLone || fit >= FIT.clear;
    return this.confirm({
      peak,
      view,
      margins: isClear ? margins : [...margins, heightMarginOver(peak, rivals[0])],
      isClear,
    });
  }

  /** Checks a candidate against each half of the evidence alone, and against the standard error of its lag. */
  private confirm({ peak, view, margins, isClear, halfShare = HALF_SHARE.tallest }: Candidate): Match | NoAnswer {
    const { rateHz } = this.framing;
    const toleranceFrames = msToExactFrames(TOLERANCE_MS, rateHz);
    const unsupportingHalves = this.halves.flatMap(({ weighting, isFaint }) => {
      const impulse = view(weighting);
      const { largest, noise } = impulse;
      if (largest > 0 && impulse.supportFor(peak, toleranceFrames) >= halfShare * largest) return [];
      return [{ hasOtherPeak: !isFaint && largest > HEIGHT.least * noise }];
    });
    if (unsupportingHalves.some(({ hasOtherPeak }) => hasOtherPeak)) return "disagree";
    const isSteady = unsupportingHalves.length === 0;
    const precision = Math.max(msToExactFrames(MAX_ERROR_MS, rateHz), MAX_ERROR_FRAMES) / peak.errorFrames;
    if (![precision, ...margins].every((margin) => margin >= 1)) return "ambiguous";
    const confidence = confidenceOf(precision, ...margins);
    if (!isSteady && confidence < UNSTEADY_CONFIDENCE) return "unrelated";
    const offset = { offsetFrames: peak.lagFrames, inverted: peak.height < 0 };
    return { ...offset, confidence, method: "correlation", toleranceFrames, isSteady, isClear };
  }
}
