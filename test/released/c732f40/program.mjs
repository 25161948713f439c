// Uses every export, option and member of the library. Arguments: the console's TCP port and its token.
// Two consoles run shows/init.yaml: one has --state running and --listen, and the other has --socket socket.
import { statSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { connect, loadShow, render } from "lockstep-mixer";

const [port, token] = process.argv.slice(2);
process.chdir(fileURLToPath(new URL(".", import.meta.url)));
const print = (label, ...values) => console.log(`${label}: ${values.map(String).join(" | ")}`);
const outcome = (promise) => promise.then(() => "resolves", (error) => `rejects with an Error: ${error instanceof Error}`);

const show = await loadShow("shows/band.yaml", { rateHz: 44100 });
print("name", show.name);
for (const { id, name, inputs, outputs } of show.tracks) print("track", id, name, inputs, outputs);
print("scenes", ...show.scenes);
print("values", ...["/tempo", "/tracks/talk/fader", "/tracks/under/polarity", "/cue/mode"].map((at) => show.values[at]));
print("warnings", Array.isArray(show.warnings), show.warnings.length);
print("a missing show", await outcome(loadShow("missing.yaml")));

writeFileSync("events.txt", "0.5 /tracks/ch1/fader -6\n");
const { warnings } = await render({
  show: "shows/init.yaml",
  input: "take.wav",
  output: "mix.wav",
  events: "events.txt",
  blockFrames: 128,
  tailSeconds: 0.5,
});
print("render warnings", Array.isArray(warnings), warnings.length);
print("seconds rendered", (statSync("mix.wav").size / (3 * 4 * 48000)).toFixed(2));

const desk = await connect();
print("connected", desk.isConnected);
print("addresses", ...["/tracks/ch1/fader", "/tracks/ch1/meter", "/nothing"].map((at) => desk.addresses().includes(at)));
const stop = desk.watch("/tracks/ch1/fader", (level) => print("watched", level));
await desk.set("/tracks/ch1/fader", -6);
await desk.set("/tracks/ch1/fader", 99);
stop();
await desk.set("/tracks/ch1/fader", -3);
await desk.set("/tracks/ch1/mute", true);
await desk.set("/tracks/ch1/eq/2/freq", "2 kHz");
await desk.set("/tracks/ch1/eq/2/type", "notch");
for (const key of ["fader", "mute", "eq/2/freq", "eq/2/type", "name", "meter"]) {
  const value = await desk.get(`/tracks/ch1/${key}`);
  print(key, typeof value, value);
}
print("status", await desk.get("/status/driver"), await desk.get("/status/rate"));
await desk.trigger("/tempo/tap");
await desk.trigger("/scene/store", "Opener");
print("scene", await desk.get("/scenes/1/name"));
await desk.set("/tracks/ch1/fader", -Infinity);
await desk.trigger("/scene/recall", 1);
print("recalled", await desk.get("/scene/recall"), await desk.get("/tracks/ch1/fader"));
print("a wrong get", await outcome(desk.get("/nothing")));
print("a wrong set", await outcome(desk.set("/tracks/ch1/fader", "loud")));
print("a wrong trigger", await outcome(desk.trigger("/scene/recall", "Nothing")));
try {
  desk.watch("/nothing", () => {});
} catch (error) {
  print("a wrong watch throws an Error", error instanceof Error);
}
await desk.close();
print("connected", desk.isConnected);

const engine = { host: "127.0.0.1", port: Number(port), token };
for (const options of [{ state: "running" }, { socket: "socket" }, { engine }]) {
  const other = await connect({ ...options, timeoutMs: 20000 });
  print(`by ${Object.keys(options)}`, await other.get("/name"), await other.get("/scene/count"));
  await other.close();
}
print("by a socket with no console", await outcome(connect({ socket: "missing.sock" })));
