// Every scenario that needs no setting, on the test driver. One process a mode runs them all, since starting
// an emulated Node takes longer than a whole suite.
import { ALL_SUITES } from "../harness/all-suites";
import { mismatches } from "../harness/mismatches";
import { MODES, runFailure, runScripts, type Run, type StartPuppet } from "../harness/puppet";
import { machine, puppet, withLayer } from "./chosen";
import { HANG_GUARD_MS } from "./machine";

const scenarios = ALL_SUITES.filter(([, { environment }]) => !environment).flatMap(
  ([suite, { anyDriver, testDriver }]) =>
    Object.entries({ ...anyDriver, ...testDriver }).map(([name, script]) => ({
      suite,
      name,
      script,
    })),
);
const runs = new Map<string, Run>();

const start: StartPuppet = (input, environment) =>
  machine.run(puppet(), [machine.pathOf(machine.driverLibrary)], {
    input,
    environment: withLayer(environment),
  });

beforeAll(() => {
  const scripts = scenarios.map(({ script }) => script);
  for (const [mode, environment] of Object.entries(MODES))
    runs.set(mode, runScripts(scripts, { start, environment }));
}, 2 * HANG_GUARD_MS);

test.each(Object.keys(MODES))("the puppet ends cleanly, and says nothing on stderr: %s", (mode) => {
  expect(runFailure(runs.get(mode))).toBeUndefined();
});

test.each(scenarios.map(({ suite, name }, index) => [suite, name, index] as const))(
  "%s: %s",
  (_suite, _name, index) => {
    for (const [mode, { outcomes }] of runs) {
      const steps = outcomes[index];
      const found = steps.every(({ finished }) => finished)
        ? mismatches(steps)
        : ["did not finish"];
      if (found.length > 0) throw new Error(`${mode}:\n${found.join("\n")}`);
    }
  },
);
