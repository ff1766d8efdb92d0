// `vkpool doctor`: checks each thing that validation needs, and says how to mend what fails.
import { spawnSync } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { OLDEST_NODE, isSupportedNode } from "../../checker/process/node-version";
import { plainText } from "../../findings/plain-text";
import { findSymbolisers } from "../../symbols/symbols";
import { paint } from "../../findings/text";
import { variableFor } from "../../settings/entry";
import { checkFilter } from "../../settings/filter-check";
import { loadSettings } from "../../settings/load";
import { findCommand } from "../../system/commands";
import { obstacleIn } from "../../system/executables";
import { IS_WINDOWS } from "../../system/paths";
import { gatherReport } from "../run/gather";
import { elevationAdvice } from "../run/hidden-layer";
import { currentInstallation, installationPaths } from "./install";
import { leadsToManifest, itemsOf, layerEnvironment } from "../run/layer-environment";
import { LIBRARY, MANIFEST, MANIFEST_FOLDER } from "../package-files";
import type { ProbeStep } from "./probe";
import { describeRegistration } from "./registration";
import { RunFolder } from "../run/folder";
import { ExitStatus, wantsColour } from "../terminal";

interface Check {
  name: string;
  detail: string;
  /** Present if the check failed. */
  remedy?: string;
  /** For what works, but not everywhere. */
  advice?: string;
}

const PROBE_MILLISECONDS = 30_000;
const SOURCES = IS_WINDOWS
  ? {
      loader: "it comes with a graphics driver, or the Vulkan Runtime",
      driver: "Mesa's lavapipe needs no GPU",
    }
  : {
      loader: "Debian and Ubuntu: libvulkan1",
      driver: "mesa-vulkan-drivers has one that needs no GPU",
    };
const PROBE_ID = "VUID-vkCreateCommandPool-queueFamilyIndex-01937";
// The faulty call must not reach the driver, and the user's settings must not hide it.
const PROBE_SETTINGS = {
  [variableFor("debug_action")]: "fail",
  [variableFor("report_flags")]: "error",
  [variableFor("message_id_filter")]: "none",
  [variableFor("log_filename")]: "stderr",
};

function checkNode(): Check {
  const node = process.env[variableFor("node_path")] || process.execPath;
  const answer = spawnSync(node, ["--version"], { encoding: "utf8", timeout: PROBE_MILLISECONDS });
  const version = answer.error ? undefined : /^v(\d+\.\S+)/.exec(answer.stdout);
  const check = {
    name: "Node",
    detail: version ? `${version[0]} at ${node}` : `${node} is not Node`,
  };
  if (isSupportedNode(version?.[1] ?? "")) return check;
  return {
    ...check,
    remedy: `install Node ${OLDEST_NODE} or later, and unset or correct ${variableFor("node_path")}`,
  };
}

/** Node stands for the system, as on Alpine. */
function checkKind(): Check[] {
  const obstacle = obstacleIn(process.execPath);
  if (obstacle === undefined) return [];
  const remedy = "use a 64-bit Node on Linux with glibc, or an x64 one on Windows";
  return [{ name: "system", detail: `${process.execPath} ${obstacle}`, remedy }];
}

function checkProgram(word: string): Check {
  const name = "program";
  const path = findCommand(word);
  if (path === undefined) return { name, detail: `there is no ${word}`, remedy: "give its path" };
  const obstacle = obstacleIn(path);
  if (obstacle === undefined)
    return { name, detail: `${word} is neither 32-bit nor linked to musl` };
  const remedy = "it runs on, but unchecked; build it for a 64-bit system, and on Linux with glibc";
  return { name, detail: `${word} ${obstacle}`, remedy };
}

function checkPackage(): Check {
  const missing = [MANIFEST, LIBRARY].find((path) => !existsSync(path));
  if (missing === undefined) return { name: "manifest", detail: MANIFEST };
  return {
    name: "manifest",
    detail: `${missing} is missing`,
    remedy: "reinstall vkpool; in a checkout, run `npm run build`",
  };
}

function checkInstallation(): Check {
  const name = "installation";
  const none = { name, detail: "none; `vkpool run` needs none" };
  const remedy = "run `vkpool install` again, or `vkpool uninstall`";
  if (IS_WINDOWS) {
    const { manifest, fault } = describeRegistration() ?? {};
    if (manifest !== undefined)
      return fault ? { name, detail: fault, remedy } : { name, detail: manifest };
    const advice = elevationAdvice();
    return advice ? { name, detail: "none", advice } : none;
  }
  const paths = installationPaths();
  if (!paths || !existsSync(paths.manifest)) return none;
  const broken = [paths.library, paths.node].find((path) => !existsSync(path));
  if (broken !== undefined) return { name, detail: `${broken} leads nowhere`, remedy };
  const library = realpathSync(paths.library);
  if (library !== LIBRARY)
    return { name, detail: `it is another copy of vkpool, ${library}`, remedy };
  if (!currentInstallation())
    return { name, detail: `${paths.manifest} is from an older vkpool`, remedy };
  return { name, detail: paths.manifest };
}

function checkLayerPath(): Check[] {
  const path = process.env.VK_LAYER_PATH;
  if (path === undefined || itemsOf(path).some(leadsToManifest)) return [];
  return [
    {
      name: "layer path",
      detail: "VK_LAYER_PATH is set, and hides vkpool's layer from all but `vkpool run`",
      advice: `add ${MANIFEST_FOLDER} to it, or set VK_ADD_LAYER_PATH in its place`,
    },
  ];
}

function checkSymboliser(): Check {
  const name = "source lines";
  if (IS_WINDOWS) return { name, detail: "from PDB files by dbghelp, and from DWARF" };
  const [tool] = findSymbolisers();
  if (tool?.startsWith("llvm-")) return { name, detail: `by ${tool}` };
  const detail = tool
    ? `by ${tool}, whose lines can be wrong with clang's inlining or -gsplit-dwarf`
    : "no symboliser is on PATH, so findings have only offsets";
  return { name, detail, advice: "put llvm-addr2line first on PATH (Debian and Ubuntu: llvm)" };
}

/** Suggesting a name for each of more would take long. A run checks them all. */
const MOST_FILTER_ITEMS = 100;

/** An unknown id may be that of another layer or of a user's rule, and so does not fail. */
async function checkMuted(filter: readonly string[]): Promise<Check[]> {
  const { CATALOGUE } = await import("../rule-catalogue.js");
  return filter.slice(0, MOST_FILTER_ITEMS).flatMap((item) => {
    const isSure = checkFilter([item], CATALOGUE, true).length > 0;
    return checkFilter([item], CATALOGUE, false).map(({ message, help }) => ({
      name: "settings",
      detail: message,
      ...(isSure ? { remedy: help } : { advice: help }),
    }));
  });
}

async function checkSettings(): Promise<Check[]> {
  const { settings, problems } = loadSettings({
    environment: process.env,
    directory: process.cwd(),
    api: [],
  });
  const checks = [
    ...problems.map(({ message, help }) => ({ name: "settings", detail: message, remedy: help })),
    ...(await checkMuted(settings.message_id_filter)),
  ];
  return checks.length > 0 ? checks : [{ name: "settings", detail: "no wrong key or value" }];
}

async function checkVulkan(folder: RunFolder): Promise<Check[]> {
  const { stdout, stderr, signal } = spawnSync(process.execPath, [__filename, "probe"], {
    env: layerEnvironment({ ...process.env, ...PROBE_SETTINGS }, folder.path),
    encoding: "utf8",
    timeout: PROBE_MILLISECONDS,
    killSignal: "SIGKILL",
  });
  const deadline = performance.now() + PROBE_MILLISECONDS;
  const isOverdue = (): boolean => performance.now() > deadline;
  const processes = await folder.settle({ isOverdue, isInterrupted: isOverdue });
  const { report } = gatherReport(processes, process.cwd());
  const reached = (step: ProbeStep): string | undefined =>
    new RegExp(`^${step}=(.*)`, "m").exec(stdout)?.[1];
  const failure =
    reached("failure") ?? (signal ? `the test program ended with ${signal}` : stderr.trim());
  const check = (name: "loader" | "driver", remedy: string): Check => {
    const detail = reached(name);
    return detail === undefined ? { name, detail: failure, remedy } : { name, detail };
  };
  const loader = check("loader", `install the Vulkan loader (${SOURCES.loader})`);
  if (loader.remedy) return [loader];
  const driver = check(
    "driver",
    `install a Vulkan driver (${SOURCES.driver}), and check VK_DRIVER_FILES and VK_ICD_FILENAMES`,
  );
  if (driver.remedy) return [loader, driver];
  const name = "faulty call";
  if (report.problems.length === 0 && report.findings.some(({ id }) => id === PROBE_ID)) {
    return [loader, driver, { name, detail: `caught as ${PROBE_ID}` }];
  }
  const remedy =
    "mend the failures above, if any; else set VK_LOADER_DEBUG=layer on a program to see why the layer does not load";
  const detail = processes.length === 0 ? "the layer did not load" : report.problems[0];
  return [loader, driver, { name, detail: detail ?? "it was not caught", remedy }];
}

export async function doctor(program?: string): Promise<number> {
  const checks = [
    checkNode(),
    ...checkKind(),
    ...(program === undefined ? [] : [checkProgram(program)]),
    checkPackage(),
    checkInstallation(),
    ...checkLayerPath(),
    checkSymboliser(),
    ...(await checkSettings()),
  ];
  const folder = new RunFolder();
  try {
    checks.push(...(await checkVulkan(folder)));
  } finally {
    folder.remove();
  }
  const style = { colour: wantsColour(process.stdout) };
  for (const { name, detail, remedy, advice } of checks) {
    const passed = advice ? paint("note", "1;33", style) : paint("ok  ", "32", style);
    console.log(`${remedy ? paint("FAIL", "1;31", style) : passed}  ${name}: ${plainText(detail)}`);
    const help = remedy ?? advice;
    if (help) console.log(`      help: ${help}`);
  }
  return checks.some(({ remedy }) => remedy) ? ExitStatus.NotValidated : ExitStatus.Clean;
}
