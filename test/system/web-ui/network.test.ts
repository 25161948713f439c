/** What `lockstep start` serves, and to whom. */
import { once } from "node:events";
import { statSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { DUO } from "../../rigs/engine/shows.js";
import { scratch } from "../../rigs/files.js";
import { startConsole } from "../../rigs/processes/console.js";
import { launchLockstep, lockstep } from "../../rigs/processes/launch.js";
import { httpStatus, webClient } from "../../rigs/web/server.js";

const SILENT = ["--driver", "none"];

test("on the network, start prints an access link and QR code that survive a restart, and OSC stays on loopback", async () => {
  const path = scratch();
  async function start(...flags) {
    const args = [path("show.yaml", DUO), ...SILENT, "--http-host", "0.0.0.0", ...flags];
    const running = await startConsole(args, {}, ["--state", path("state")]);
    const { port, searchParams } = new URL(running.link);
    return Object.assign(running, { port, token: searchParams.get("token") });
  }
  const first = await start();
  expect(first.stdout).toMatch(/^osc: listening on 127\.0\.0\.1:/m);
  expect(first.stdout).toMatch(/(^[█▀▄ ]{30,}\n){15}/m);
  expect(await httpStatus(first.port, "/")).toBe(401);
  expect(statSync(path("state/page-secret")).mode & 0o077).toBe(0);
  await first.stop();

  const second = await start();
  await (await webClient(second.port, first.token)).set("/tracks/vox/fader", -3);
  await second.reads("/tracks/vox/fader", -3);
  await second.stop();
  await expect(webClient((await start("--new-token")).port, first.token)).rejects.toThrow("401");
});

test("an HTTP port that is in use is an error, and --no-http serves nothing", async () => {
  const squatter = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => squatter.close());
  await once(squatter, "listening");
  const { port } = squatter.address();
  const { code, stderr } = await lockstep(["start", ...SILENT, "--no-detect", "--http", port]);
  expect([code, stderr]).toEqual([1, expect.stringContaining(`the web UI cannot listen on 127.0.0.1:${port}`)]);

  const bare = launchLockstep(["start", ...SILENT, "--no-detect", "--no-http"]);
  await bare.printed(/ready/);
  expect(bare.stdout).not.toMatch(/page:/);
});
