/** The packed form, outside the checkout and with no development dependencies. */
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { readWav, writeWav } from "../rigs/files.js";
import { installPacked } from "../rigs/processes/installed-package.js";
import { describeWith } from "../rigs/runner/requirements.js";
import { serialUnit } from "../rigs/surfaces/serial-devices.js";
import { until } from "../rigs/wait.js";

const START = ["start", "--no-detect", "--http", 0, "--patience", 100];
const EXAMPLE = readFileSync("docs/library.md", "utf8").split("```js\n")[1].split("```")[0];

const CONSUMER = `${EXAMPLE}
declare const console: Record<"log" | "warn", (text: unknown) => void>;
const value: import("lockstep-mixer").Value | undefined = show.values["/tempo"];
// @ts-expect-error
await desk.set("/tempo", [value]);
`;
const STRICT = "--ignoreConfig --noEmit --strict --exactOptionalPropertyTypes --skipLibCheck false --lib es2022";

describeWith(["socat"], "the installed package", () => {
  let project;
  beforeAll(async () => {
    project = await installPacked();
  });
  afterAll(() => project?.remove());

  test("has no build scripts, stamp or internal declarations, and has the licences of the web UI's libraries", () => {
    expect(project.files.filter((file) => /\.ts$|\/build\.js$|stamp|^test\//.test(file)).sort()).toEqual([
      "dist/bridge/library/index.d.ts",
      "dist/bridge/library/types.d.ts",
    ]);
    expect(["typescript", "@types", "preact"].filter((name) => existsSync(project.path("node_modules", name)))).toEqual(
      [],
    );
    const licences = readFileSync(project.path("node_modules/lockstep-mixer/dist/web-ui/licences.txt"), "utf8");
    for (const name of ["preact", "rxjs", "@dagrejs/dagre", "uqr"]) expect(licences.split("\n")).toContain(name);
  });

  test("runs the demo with the web UI and a surface, and the manual's program compiles and controls it", async () => {
    const { path, run, lockstep } = project;
    const unit = await serialUnit(path("tty"));
    const running = project.launch(...START, "--driver", "none", "--surface", "mackie@serial:tty");
    writeWav(path("take.wav"), Array(8).fill(new Float32Array(480)));
    writeFileSync(path("example.js"), EXAMPLE);
    writeFileSync(path("consumer.ts"), CONSUMER);
    const others = await Promise.all([
      run(resolve("node_modules/.bin/tsc"), [...STRICT.split(" "), "--module", "nodenext", "consumer.ts"]),
      lockstep("init"),
      lockstep("firmware", "uno-native", "--out", "uno.hex"),
    ]);
    expect(others).toMatchObject([{ code: 0, stdout: "" }, { code: 0 }, { code: 0 }]);
    await running.printed(/ready engine=/);

    const [, link] = await running.printed(/page: (http\S+)/);
    const html = await (await fetch(link)).text();
    const parts = await Promise.all(
      [...html.matchAll(/"([^"]+\.(?:css|js))"/g)].map(([, name]) => fetch(new URL(name, link))),
    );
    expect(parts.map(({ headers }) => headers.get("content-type").split(";")[0]).sort()).toEqual([
      "text/css",
      "text/javascript",
    ]);

    // The bass is the fourth strip, and the top of its travel is +10 dB.
    await until(() => unit.row(0)[3] === "Bass" && unit.meters.some((level) => level > 0));
    unit.send("E3 7F 7F");
    await until(() => unit.faders[3] === 16_383);
    // Native addons are forbidden here. The program's exit shows that nothing keeps the event loop alive.
    expect(await run(process.execPath, ["--no-addons", "example.js"])).toEqual({
      code: 0,
      stdout: expect.stringMatching(/main.*\nbass is at 10 dB\nbass is at -6 dB\nOpener\n$/),
      stderr: "",
    });
    await until(() => unit.faders[3] < 16_383 * 0.75);
    expect(readWav(path("mix.wav"))[0]).toHaveLength(480 + 2 * 48_000);
    expect([await running.stop(), running.stderr]).toEqual([0, ""]);
  });

  test("with no native module, says what is unavailable, and still mixes, serves the web UI and recovers", async () => {
    for (const name of ["koffi", "@julusian", "easymidi", "@serialport/bindings-cpp/prebuilds", "johnny-five"]) {
      rmSync(project.path("node_modules", name), { recursive: true });
    }
    const running = project.launch(...START, "--surface", "mackie@serial:tty");
    const [, engine] = await running.printed(/ready engine=(\d+)/);
    expect(running.stdout).toMatch(/not using jack: .* need the koffi package, which is not installed\..*driver none/s);
    expect(running.stderr).toMatch(/^warning: surface .* need the serialport package, which did not load .*\n$/);
    process.kill(Number(engine), "SIGKILL");
    await running.printed(/ready engine=/, 2);
    const [, link] = await running.printed(/page: (http\S+)/);
    expect([(await fetch(link)).status, await running.stop()]).toEqual([200, 0]);
  });
});
