// One channel of the reference rig, from Faust's own libraries. Settings are sliders, as a console's would be.
import("stdfaust.lib");

setting(id, initial) = hslider("setting %id", initial, -100, 20000, 0.001);

highPass = fi.svf.hp(setting(1, 80), 0.707);
gate = ef.gate_mono(setting(2, -50), setting(3, 0.001), setting(4, 0.05), setting(5, 0.1));
band(n) = fi.svf.bell(setting(10 + n, 200 * (n + 1)), setting(20 + n, 1), setting(30 + n, 3));
compressor = co.compressor_mono(setting(6, 4), setting(7, -20), setting(8, 0.005), setting(9, 0.1));

process = highPass : gate : seq(n, 4, band(n)) : compressor;
