import { expect, test } from "vitest";
import { chooseDevices, deviceNamesOf } from "../../../engine/drivers/common/choose-devices.js";
import { choosePaDevices, ratesToTry } from "../../../engine/drivers/portaudio/choose-devices.js";
import { HOST } from "../../../engine/drivers/portaudio/library.js";

const device = (name, inputs, outputs, more) => ({ name, inputs, outputs, defaultFor: [], ...more });
const WINDOWS = [
  device("Microphone (Realtek)", 2, 0),
  device("Analogue 1 + 2 (2- Scarlett)", 2, 0),
  device("Speakers (Realtek)", 0, 2),
  device("Speakers (2- Scarlett)", 0, 2),
];
const chosen = (request, devices = WINDOWS) =>
  Object.values(
    deviceNamesOf(chooseDevices("Windows", devices, request, (side) => devices.find((each) => each[side]))),
  );

test("part of a name finds a card's input and output, and each can also be named separately", () => {
  expect(chosen({ device: " SCARLETT" })).toEqual(["Analogue 1 + 2 (2- Scarlett)", "Speakers (2- Scarlett)"]);
  expect(chosen({ device: "scarlett", inputDevice: "micro" })).toEqual([
    "Microphone (Realtek)",
    "Speakers (2- Scarlett)",
  ]);
  expect(chosen({ device: "Speakers (Realtek)" })).toEqual([undefined, "Speakers (Realtek)"]);
});

test("a wrong name lists the devices of that direction", () => {
  expect(() => chosen({ inputDevice: "Speakers" })).toThrow(
    'Windows has no input device "Speakers". Choose from "Microphone (Realtek)", "Analogue 1 + 2 (2- Scarlett)".',
  );
});

test("a restart finds the same card under a new number, and never takes another card", () => {
  const lastDevice = { names: { inputs: "Analogue 1 + 2 (Scarlett)", outputs: "Speakers (Scarlett)" } };
  expect(chosen({ lastDevice })).toEqual(["Analogue 1 + 2 (2- Scarlett)", "Speakers (2- Scarlett)"]);
  expect(() =>
    chosen(
      { lastDevice },
      WINDOWS.filter(({ name }) => name.includes("Realtek")),
    ),
  ).toThrow("has gone");
  const cards = [device("ALSA: USB: Audio (hw:2,1)", 2, 2), device("ALSA: USB: Audio (hw:2,0)", 2, 2)];
  expect(chosen({ lastDevice: { names: { outputs: "ALSA: USB: Audio (hw:1,0)" } } }, cards)[1]).toBe(cards[1].name);
});

test("PortAudio on Windows prefers WASAPI to MME and DirectSound, and keeps both directions in one host", () => {
  const devices = ["mme", "directSound", "wasapi"].flatMap((host) => [
    device(`${host}: In (Card)`, 2, 0, { host: HOST[host], defaultFor: ["inputs"] }),
    device(`${host}: Out (Card)`, 0, 2, { host: HOST[host], defaultFor: ["outputs"] }),
  ]);
  const names = (request) => Object.values(choosePaDevices(devices, request)).map(({ name }) => name);
  for (const request of [{}, { device: "card" }])
    expect(names(request)).toEqual(["wasapi: In (Card)", "wasapi: Out (Card)"]);
  expect(names({ inputDevice: "mme: in" })).toEqual(["mme: In (Card)", "mme: Out (Card)"]);
  expect(() => names({ inputDevice: "mme", outputDevice: "wasapi" })).toThrow("cannot be used together");
});

test("PortAudio's default rate is used only on hosts where it is the device's real rate", () => {
  const first = (host, request = {}) => ratesToTry({ name: "Card", host, defaultRateHz: 44_100 }, request)[0];
  expect([HOST.coreAudio, HOST.alsa, HOST.asio].map((host) => first(host))).toEqual([44_100, 48_000, 48_000]);
  expect(first(HOST.coreAudio, { rateHz: 96_000 })).toBe(96_000);
});
