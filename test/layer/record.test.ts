// Every vkCmd* command, against each state, queue family and level.
import { RECORDED_COMMANDS, type RecordedCommand } from "../../src/vulkan/registry";
import { MODES, runScript } from "../harness/puppet";
import { usualArguments } from "../registry/support/arguments";
import type { CommandBuffer, Device } from "../registry/support/device";
import { inScope } from "../registry/support/in-scope";
import { testCases, type Case } from "../registry/support/play";

const [GRAPHICS, TRANSFER, VIDEO] = [0x1, 0x4, 0x60];
/** The test driver's families: the puppet's name, and what each can do. */
const FAMILIES = [
  // Graphics and compute imply transfer.
  { index: 7, name: "graphics", can: GRAPHICS | TRANSFER },
  { index: 1, name: "compute", can: 0x2 | TRANSFER },
  { index: 2, name: "transfer", can: TRANSFER },
  { index: 3, name: "sparse", can: 0x8 },
  { index: 4, name: "decode", can: 0x20 },
  { index: 5, name: "encode", can: 0x40 },
  { index: 6, name: "optical-flow", can: 0x100 },
  { index: 8, name: "arm", can: 0x400 },
  { index: 0, name: "universal", can: 0xf },
];
type Family = (typeof FAMILIES)[number];

/** The ending of the id that a command draws where its scope cannot be opened. */
function unreachableScope(
  command: RecordedCommand,
  { can }: Family,
  level?: "secondary",
): string[] {
  if (command.renderPass === "inside" && !(can & GRAPHICS)) return ["renderpass"];
  return command.videoCoding === "inside" && (level || !(can & VIDEO)) ? ["videocoding"] : [];
}

function homeFamily(command: RecordedCommand): Family {
  const family = FAMILIES.find(
    (family) => family.can & command.queues && unreachableScope(command, family).length === 0,
  );
  if (family === undefined) throw new Error(`the test driver has no family for ${command.name}`);
  return family;
}

const takesBuffers = ({ name }: RecordedCommand) => name === "vkCmdExecuteCommands";

/** Video commands are for primaries only, on families that should have no secondaries at all. */
function secondary(vk: Device, { index, can }: Family): CommandBuffer {
  const raises = can & TRANSFER ? [] : "VkCommandBufferAllocateInfo-level-09660";
  return vk.recording(index, "secondary", { raises, allow: true });
}

const caseOf =
  (command: RecordedCommand): Case =>
  (vk) => {
    const { name, promoted, queues, primaryOnly } = command;
    const home = homeFamily(command);
    const raising = (endings: string[]) => ({
      raises: endings.map((ending) => `${promoted}-${ending}`),
    });
    const argumentsFor = (buffer: CommandBuffer, family: Family) =>
      takesBuffers(command)
        ? { pCommandBuffers: [secondary(vk, family).end()] }
        : usualArguments(vk, buffer, name);
    function record(family: Family, broken: string[], level?: "secondary") {
      const buffer = level ? secondary(vk, family) : vk.recording(family.index);
      const given = argumentsFor(buffer, family);
      const misplaced = unreachableScope(command, family, level);
      return misplaced.length > 0
        ? buffer.call(name, given, raising([...broken, ...misplaced]))
        : inScope(buffer, name, given, raising(broken));
    }
    const expectNotRecording = (buffer: CommandBuffer) =>
      buffer.call(name, argumentsFor(buffer, home), raising(["commandBuffer-recording"]));

    const buffer = record(home, []);
    expectNotRecording(buffer.call("vkResetCommandBuffer"));
    expectNotRecording(buffer.begin().end());
    for (const family of FAMILIES)
      record(family, family.can & queues ? [] : ["commandBuffer-cmdpool"]);
    record(home, primaryOnly ? ["bufferlevel"] : [], "secondary");
  };

test("the table holds 267 commands, 17 of them for primaries only, and 49 aliases", () => {
  const promoted = RECORDED_COMMANDS.filter(({ name, promoted }) => name === promoted);
  expect(promoted).toHaveLength(267);
  expect(promoted.filter(({ primaryOnly }) => primaryOnly)).toHaveLength(17);
  expect(RECORDED_COMMANDS).toHaveLength(267 + 49);
});

describe("state, queue family and level", () => {
  testCases(
    Object.fromEntries(RECORDED_COMMANDS.map((command) => [command.name, caseOf(command)])),
  );
});

test.each(Object.entries(MODES))(
  "each command reaches the driver with its arguments intact (%s)",
  (_, environment) => {
    const commands = RECORDED_COMMANDS.filter((command) => !takesBuffers(command));
    const buffers = FAMILIES.map(
      ({ name: family }) => `
    pool p family=${family}
    allocate p ${family}
    begin ${family}`,
    );
    // The made-up handles draw errors, which must not keep the call from the driver.
    const calls = commands.map(
      (command) => `cmd ${homeFamily(command).name} ${command.name} allow`,
    );
    const seen = runScript([...buffers, ...calls].join("\n"), { environment })
      .filter(({ call }) => call.startsWith("cmd "))
      .map(({ reached, records }) => ({ reached, records }));
    expect(seen).toEqual(
      commands.map(({ name, parameters }) => ({
        reached: [name],
        records: [{ kind: "arguments", intact: parameters.length }],
      })),
    );
  },
);

test("a command's own result comes back", () => {
  const steps = runScript(`
    pool p
    allocate p a
    begin a
    cmd a vkCmdSetPerformanceMarkerINTEL returns=OUT_OF_MEMORY`);
  expect(steps.at(-2)?.result).toBe(-1);
});
