// One channel of the reference rig, from Faust's own libraries. Settings are sliders, as a console's would be.
import("stdfaust.lib");

setting(name, initial) = hslider(name, initial, -100, 20000, 0.001);

highPass = fi.svf.hp(setting("hpf", 80), 0.707);
gate = ef.gate_mono(setting("gate", -50), setting("gateAttack", 0.001), setting("hold", 0.05), setting("gateRelease", 0.1));
band(n) = fi.svf.bell(setting("freq%n", 200 * (n + 1)), setting("q%n", 1), setting("gain%n", 3));
compressor = co.compressor_mono(setting("ratio", 4), setting("threshold", -20), setting("attack", 0.005), setting("release", 0.1));

process = highPass : gate : seq(n, 4, band(n)) : compressor;
