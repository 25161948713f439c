// The nearest that Faust's libraries have to three of the effects, in stereo.
import("stdfaust.lib");

mixed(amount, wet) = _ <: *(1 - amount), (wet : *(amount)) :> _;
time = hslider("time", 18000.5, 4, 96000, 0.01);

hostdelay = par(side, 2, mixed(0.3, (+ : de.fdelayltv(7, 131072, time)) ~ *(0.35)));
reverb = re.zita_rev1_stereo(20, 200, 6000, 1.8, 1.8, 48000);
limiter = co.limiter_lad_stereo(0.0015, 0.9, 0.0015, 0.0015, 0.1);
