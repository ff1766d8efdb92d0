// Turns named scripts into tests.
import { mismatches } from "./mismatches";
import {
  MODES,
  runFailure,
  runScript,
  runScripts,
  type Driver,
  type Outcome,
  type RunOptions,
} from "./puppet";

type Scripts = Record<string, string>;

export interface Suite {
  /** Run on lavapipe, and on the test driver too, which shows what reaches it. */
  anyDriver?: Scripts;
  testDriver?: Scripts;
}

/** Puts the same lines before each script. */
export const after = (setup: string, scripts: Scripts): Scripts =>
  Object.fromEntries(
    Object.entries(scripts).map(([name, script]) => [name, `${setup}\n${script}`]),
  );

/** The same scripts for each variant, with its name before theirs. */
export const forEach = <Variant>(
  variants: Record<string, Variant>,
  scripts: (variant: Variant) => Scripts,
): Scripts =>
  Object.fromEntries(
    Object.entries(variants).flatMap(([prefix, variant]) =>
      Object.entries(scripts(variant)).map(([name, script]) => [`${prefix}: ${name}`, script]),
    ),
  );

/** Runs all the scripts on first use. After a crash each runs alone, to find which is to blame. */
function batch(scripts: Scripts, options: RunOptions): (name: string) => Outcome[] {
  const names = Object.keys(scripts);
  let run: ReturnType<typeof runScripts> | undefined;
  return (name) => {
    run ??= runScripts(Object.values(scripts), options);
    const index = names.indexOf(name);
    const failure = runFailure(run);
    if (failure === undefined) return run.outcomes[index] ?? [];
    const alone = runScript(scripts[name] ?? "", options);
    // Some test must fail even when no script fails alone.
    if (index === names.length - 1) throw new Error(`with its whole suite, ${failure}`);
    return alone;
  };
}

/** One test a script, which runs it in every mode on every driver that can serve. */
export function testSuite({ anyDriver = {}, testDriver = {} }: Suite): void {
  const scriptsOf: [Driver, Scripts][] = [
    ["test driver", { ...anyDriver, ...testDriver }],
    ["lavapipe", anyDriver],
  ];
  const batches = scriptsOf.flatMap(([driver, scripts]) =>
    Object.entries(MODES).map(([mode, environment]) => ({
      where: `${driver}, ${mode}`,
      scripts,
      outcomeOf: batch(scripts, { driver, environment }),
    })),
  );
  test.each(Object.keys({ ...anyDriver, ...testDriver }))("%s", (name) => {
    for (const { where, scripts, outcomeOf } of batches) {
      if (!(name in scripts)) continue;
      const found = mismatches(outcomeOf(name));
      if (found.length > 0) throw new Error(`${where}:\n${found.join("\n")}`);
    }
  });
}
