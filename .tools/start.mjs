// `npm start`: runs the setup, and then `lockstep start` in the folder that npm was called from.
const args = process.argv.splice(2);
await import("./setup.mjs");
process.chdir(process.env.INIT_CWD ?? ".");
process.argv.push("start", ...args);
await import("../dist/bridge/cli/main.js");
