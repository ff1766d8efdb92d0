// Every vkCmd* command, against each state, queue family and level.
import { RECORDED_COMMANDS, type RecordedCommand } from "../../src/vulkan/registry";
import { MODES, runScript } from "../harness/puppet";
import { testSuite } from "../harness/suite";

const TRANSFER = 0x4;
/** What the test driver's families can do. Graphics and compute imply transfer. */
const FAMILIES = {
  graphics: 0x1 | TRANSFER,
  compute: 0x2 | TRANSFER,
  transfer: TRANSFER,
  sparse: 0x8,
  decode: 0x20,
  encode: 0x40,
  "optical-flow": 0x100,
  arm: 0x400,
};

function homeFamily({ name, queues }: RecordedCommand): string {
  const family = Object.entries(FAMILIES).find(([, can]) => can & queues);
  if (family === undefined) throw new Error(`the test driver has no family for ${name}`);
  return family[0];
}

/** The one command whose made-up arguments the layer would have to fault. */
const takesBuffers = ({ name }: RecordedCommand) => name === "vkCmdExecuteCommands";

/** Video commands are for primaries only, on families that should have no secondaries at all. */
const allocateSecondary = (name: string, family: string) =>
  /graphics|compute|transfer/.test(family)
    ? `allocate p ${name} level=secondary`
    : `allocate p ${name} level=secondary allow => VkCommandBufferAllocateInfo-level-09660`;

function script(command: RecordedCommand): string {
  const id = (kind: string) => `=> ${command.promoted}-${kind}`;
  const call = takesBuffers(command) ? "execute a inner" : `cmd a ${command.name}`;
  const home = homeFamily(command);
  const newBuffer = (family: string, allocation: string) => `
    pool p family=${family} flags=reset
    ${allocation}
    ${takesBuffers(command) ? `${allocateSecondary("inner", family)}\nrecord inner` : ""}`;
  return `
    device d features=nestedCommandBuffer
    ${newBuffer(home, "allocate p a")}
    begin a
    ${call}
    reset a
    ${call} ${id("commandBuffer-recording")}
    record a
    ${call} ${id("commandBuffer-recording")}
    ${Object.entries(FAMILIES)
      .map(
        ([family, can]) => `
        ${newBuffer(family, "allocate p a")}
        begin a
        ${call} ${can & command.queues ? "" : id("commandBuffer-cmdpool")}`,
      )
      .join("")}
    ${newBuffer(home, allocateSecondary("a", home))}
    begin a
    ${call} ${command.primaryOnly ? id("bufferlevel") : ""}`;
}

test("the table holds 267 commands, 17 of them for primaries only, and 49 aliases", () => {
  const promoted = RECORDED_COMMANDS.filter(({ name, promoted }) => name === promoted);
  expect(promoted).toHaveLength(267);
  expect(promoted.filter(({ primaryOnly }) => primaryOnly)).toHaveLength(17);
  expect(RECORDED_COMMANDS).toHaveLength(267 + 49);
});

describe("state, queue family and level", () => {
  testSuite({
    testDriver: Object.fromEntries(
      RECORDED_COMMANDS.map((command) => [command.name, script(command)]),
    ),
  });
});

test.each(Object.entries(MODES))(
  "each command reaches the driver with its arguments intact (%s)",
  (_, environment) => {
    const commands = RECORDED_COMMANDS.filter((command) => !takesBuffers(command));
    const buffers = Object.keys(FAMILIES).map(
      (family) => `
    pool p family=${family}
    allocate p ${family}
    begin ${family}`,
    );
    const calls = commands.map((command) => `cmd ${homeFamily(command)} ${command.name}`);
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
