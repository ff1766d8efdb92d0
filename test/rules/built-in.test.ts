// The cases of each built-in rule. `npm run test:rule -- NAME` runs those of one.
import { BUILT_IN_RULES } from "../../rules";
import { fullId, parseScript } from "../harness/script";
import { testSuite } from "../harness/suite";
import { DEVICE } from "../registry/scopes/moves";
import { stepsOf, testCases } from "../registry/support/play";
import { RULE_CASES, type ExpectedCall, type RuleCases } from "./suites";

/** `record` stands for several. */
function verbsOf(line: string): string[] {
  const verb = line.split(" ").find((word) => word !== "worker:" && word !== "khr") ?? "";
  if (verb !== "record") return [verb];
  return line.includes("executes=") ? ["begin", "execute", "end"] : ["begin", "end"];
}

function expectedCalls({ SCRIPTS, CALLS = {}, OWN_PROGRAM = [] }: RuleCases): ExpectedCall[] {
  const scripts = Object.values({ ...SCRIPTS?.anyDriver, ...SCRIPTS?.testDriver });
  return [
    ...scripts
      .flatMap(parseScript)
      .flatMap(({ call, ids }) => verbsOf(call).map((name) => ({ name, ids }))),
    ...stepsOf(CALLS).map(({ name, raises = [] }) => ({ name, ids: [raises].flat().map(fullId) })),
    ...OWN_PROGRAM,
  ];
}

const only = process.env.VKPOOL_TEST_RULE;
const rules = BUILT_IN_RULES.filter(({ name }) => !only || name === only);
if (rules.length === 0) throw new Error(`no built-in rule is called ${only}`);

describe.each(rules.map(({ name, ids = [] }) => [name, ids] as const))("%s", (name, ids) => {
  const cases = RULE_CASES[name];

  test("has a file under its name, where a call breaks it and the same call is legal", () => {
    if (!cases) throw new Error(`write test/rules/<subject>/${name}.ts`);
    const calls = expectedCalls(cases);
    const breaking = calls.filter((call) => call.ids.some((id) => ids.includes(id)));
    const legal = new Set(calls.filter((call) => call.ids.length === 0).map((call) => call.name));
    if (breaking.length === 0)
      throw new Error(
        `no case raises ${ids[0]} or another of its ids, each of which must begin with VUID-, WARNING- or ADVICE-`,
      );
    if (!breaking.some((call) => legal.has(call.name)))
      throw new Error(`no case has a legal ${breaking[0]?.name}`);
  });

  if (cases?.SCRIPTS) testSuite(cases.SCRIPTS);
  const { CALLS } = cases ?? {};
  if (CALLS) describe("by the player", () => testCases(CALLS, { device: DEVICE }));
});
