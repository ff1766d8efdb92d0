// The `vkpool` command: its arguments and its help.
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { description, version } from "../../package.json";
import { FORMAT_NAMES } from "../findings/constants";
import { mergeShards } from "../findings/merge";
import { plainText } from "../findings/plain-text";
import { FAIL_ON } from "../findings/verdict";
import { IS_WINDOWS } from "../system/paths";
import { expandWildcards } from "../system/windows/commands";
import { install, uninstall } from "./setup/install";
import { probe } from "./setup/probe";
import { preparePublishing, type PublishOptions } from "./reports/publish";
import { register, unregister } from "./setup/registration";
import { readReport } from "./reports/report-files";
import { run, type RunOptions } from "./run/run";
import { ExitStatus } from "./terminal";

const RUN_HELP = `
Exit status:
  the command's own, if that is not 0 (128+n for a signal); else
  2  wrong usage, or validation did not happen or is incomplete
  1  findings at or above --fail-on
  0  none

Example:
  vkpool run --report junit=vkpool.xml -- ctest -j8`;

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parseSeconds(text: string): number {
  if (!/^\d+(\.\d+)?$/.test(text)) throw new InvalidArgumentError("Give a number of seconds.");
  return Number(text);
}

function parseExitCode(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 255)
    throw new InvalidArgumentError("Give a number from 0 to 255.");
  return Number(text);
}

function withPublishOptions(command: Command): Command {
  const formats = FORMAT_NAMES.join(", ");
  return command
    .addOption(
      new Option("--fail-on <level>", "the least severity that fails")
        .choices(FAIL_ON)
        .default("error"),
    )
    .option("--report <format=file>", `write a report (${formats}); repeatable`, collect)
    .option("--baseline <file>", "fail only on findings that this baseline or JSON report lacks")
    .option("--write-baseline <file>", "record every finding as known")
    .option("--verbose", "print every finding in full");
}

const program = new Command("vkpool")
  .description(description)
  .version(version)
  .enablePositionalOptions()
  .showHelpAfterError("(add --help for usage)")
  .exitOverride();

withPublishOptions(program.command("run"))
  .description("run a command, and validate every process that it starts")
  .usage("[options] -- <command...>")
  .argument("<command...>", "the program and its arguments")
  .option(
    "--with-layer <name>",
    "enable that layer too, and gather its messages; repeatable",
    collect,
  )
  .option(
    "--error-exit-code <code>",
    "what a process with a failing finding exits with, so that its test fails",
    parseExitCode,
  )
  .option("--rules <file>", "load rules of your own; repeatable", collect)
  .option(
    "--race-hunt",
    "delay calls briefly, to catch threads that share a pool or queue unlocked",
  )
  .option("--source-root <folder>", "paths in reports start here (default: the Git checkout)")
  .option(
    "--wait <seconds>",
    "how long to wait for programs that outlive the command",
    parseSeconds,
    10,
  )
  .passThroughOptions()
  .addHelpText("after", RUN_HELP)
  .action(async (command: string[], options: RunOptions) => {
    process.exitCode = await run(command, options);
  });

withPublishOptions(program.command("report"))
  .description("merge JSON reports, and write them in any format")
  .argument("<file...>", "reports from `vkpool run --report json=FILE`")
  .action((files: string[], options: PublishOptions) => {
    const { publish } = preparePublishing(options);
    const paths = IS_WINDOWS ? files.flatMap(expandWildcards) : files;
    process.exitCode = publish(mergeShards(paths.map(readReport)));
  });

program
  .command("install")
  .description("register the layer for this user")
  .action(IS_WINDOWS ? register : install);
program
  .command("uninstall")
  .description("undo `vkpool install`")
  .action(IS_WINDOWS ? unregister : uninstall);

// These two load late, so that the other commands start without the rules and the Vulkan tables.
program
  .command("doctor")
  .description("check that validation works on this machine")
  .argument("[program]", "also say whether this program is of a kind that can be checked")
  .action(async (name: string | undefined) => {
    process.exitCode = await (await import("./setup/doctor.js")).doctor(name);
  });

program
  .command("explain")
  .description("describe a rule, or list them all")
  .argument("[id]", "a VUID, its five digits, or a rule's name")
  .action(async (id: string | undefined) =>
    console.log((await import("./explain.js")).explain(id)),
  );

program.command("probe", { hidden: true }).action(probe);

// A reader that has left, such as `head`, must not change the exit status.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);

program.parseAsync().catch((error: unknown) => {
  const explained = error instanceof CommanderError;
  if (!explained)
    console.error(`vkpool: ${plainText(error instanceof Error ? error.message : String(error))}`);
  process.exitCode = explained && error.exitCode === 0 ? ExitStatus.Clean : ExitStatus.NotValidated;
});
