/** Ends a run with what was skipped, the one command that would change that, and the totals. */
export class SummaryReporter {
  onTestRunEnd(modules) {
    const suites = modules.flatMap((module) => [...module.children.allSuites()]).map(({ name }) => name);
    const skipped = suites.filter((name) => /\[(needs|no) .*\]$/.test(name));
    const packages = new Set(skipped.flatMap((name) => /\[needs (.*)\]$/.exec(name)?.[1].split(" ") ?? []));
    if (skipped.length > 0) console.log(`Skipped suites:\n${skipped.map((name) => `  ${name}`).join("\n")}`);
    if (packages.size > 0)
      console.log(`To run them: sudo apt install --no-install-recommends ${[...packages].join(" ")}`);

    const states = modules.flatMap((module) => [...module.children.allTests()]).map((test) => test.result().state);
    const count = (state) => states.filter((candidate) => candidate === state).length;
    const brokenFiles = modules.filter((module) => module.errors().length > 0).length;
    console.log(`${count("passed")} passed, ${count("failed") + brokenFiles} failed, ${count("skipped")} skipped`);
  }
}
