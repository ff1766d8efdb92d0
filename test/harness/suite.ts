// Turns named scripts into tests.
import { mismatches } from "./mismatches";
import {
  MODES,
  runFailure,
  runScript,
  runScripts,
  type Driver,
  type Outcome,
  type Run,
  type RunOptions,
} from "./puppet";

type Scripts = Record<string, string>;

export interface Suite {
  /** Run on lavapipe, and on the test driver too, which shows what reaches it. */
  anyDriver?: Scripts;
  testDriver?: Scripts;
  /** Settings, for a rule that is off by default. */
  environment?: NodeJS.ProcessEnv;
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

/** A process costs as much as some 30 scripts. More than this would only slow a run of one test. */
const SCRIPTS_IN_A_BATCH = 200;

/** Scripts that share a process. All run on first use. */
class Batch {
  readonly scripts: string[] = [];
  private run: Run | undefined;

  constructor(private readonly options: RunOptions) {}

  /** After a crash each script runs alone, to find which is to blame. */
  outcomeOf(index: number): Outcome[] {
    this.run ??= runScripts(this.scripts, this.options);
    const failure = runFailure(this.run);
    if (failure === undefined) return this.run.outcomes[index] ?? [];
    const alone = runScript(this.scripts[index] ?? "", this.options);
    // Some test must fail even when no script fails alone.
    if (index === this.scripts.length - 1) throw new Error(`with its whole batch, ${failure}`);
    return alone;
  }
}

/** For each driver, mode and settings, the batch that is filling. The suites of a test file share them. */
const batches = new Map<string, Batch>();

/** Returns what checks the script's outcome. */
function enrol(
  script: string,
  driver: Driver,
  mode: string,
  settings: NodeJS.ProcessEnv,
): () => void {
  const where = [driver, mode, ...Object.entries(settings).map((pair) => pair.join("="))].join(
    ", ",
  );
  const last = batches.get(where);
  const hasRoom = last !== undefined && last.scripts.length < SCRIPTS_IN_A_BATCH;
  const batch = hasRoom
    ? last
    : new Batch({ driver, environment: { ...MODES[mode], ...settings } });
  batches.set(where, batch);
  const index = batch.scripts.push(script) - 1;
  return () => {
    const found = mismatches(batch.outcomeOf(index));
    if (found.length > 0) throw new Error(`${where}:\n${found.join("\n")}`);
  };
}

/** One test a script, which runs it in every mode on every driver that can serve. */
export function testSuite({ anyDriver = {}, testDriver = {}, environment = {} }: Suite): void {
  const scriptsOf: [Driver, Scripts][] = [
    ["test driver", { ...anyDriver, ...testDriver }],
    ["lavapipe", anyDriver],
  ];
  for (const name of Object.keys({ ...anyDriver, ...testDriver })) {
    const checks = scriptsOf
      .filter(([, scripts]) => name in scripts)
      .flatMap(([driver, scripts]) =>
        Object.keys(MODES).map((mode) => enrol(scripts[name] ?? "", driver, mode, environment)),
      );
    test(name, () => checks.forEach((check) => check()));
  }
}
