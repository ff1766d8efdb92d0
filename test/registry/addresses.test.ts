// Every place where a vkCmd* command names a buffer by device address.
import { RANGE_SIZE, argumentsAt } from "./support/arguments";
import { expectHeld, expectNotHeld } from "./support/checks";
import { DEVICE_ADDRESS_USAGE, INVALID_AT_SUBMIT, IN_USE } from "./support/constants";
import { familyFor, type Device, type Handle } from "./support/device";
import { inScope } from "./support/in-scope";
import { BUFFER_SIZE, make } from "./support/objects";
import { addressPlaces, keyOf, passes, type Place } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import { Link, type Cell, type Members, type Value } from "./support/values";

/** Bit numbers of `VkBufferUsageFlagBits2`. */
const Usage = {
  source: 0,
  destination: 1,
  storage: 5,
  index: 6,
  vertex: 7,
  indirect: 8,
  conditional: 9,
  bindingTable: 10,
  feedback: 11,
  counter: 12,
  buildInput: 19,
  structureStorage: 20,
  resourceDescriptors: 22,
  micromapInput: 23,
  graphScratch: 25,
  heap: 28,
  preprocess: 31,
  decompression: 32,
  denseGeometry: 33,
};

/** What the specification's valid usage asks of the buffer. The first match with a route counts. */
const NEEDS: [RegExp, number][] = [
  [/^vkCmdBindTransformFeedback/, Usage.feedback],
  [/^vkCmd(Begin|End)TransformFeedback/, Usage.counter],
  [/^vkCmdBindVertex/, Usage.vertex],
  [/^vkCmdBindIndex/, Usage.index],
  [/^vkCmdBind\w+Heap/, Usage.heap],
  [/^vkCmdBindDescriptorBuffers/, Usage.resourceDescriptors],
  [/^vkCmdBeginConditional/, Usage.conditional],
  [/^vkCmdCopyMemoryToImageKHR|srcRange/, Usage.source],
  [/^vkCmdCopyImageToMemoryKHR|[dD]stRange/, Usage.destination],
  [/^vkCmdDecompressMemoryEXT/, Usage.decompression],
  [/ShaderBindingTable/, Usage.bindingTable],
  [/^vkCmdDispatchGraph\w+ scratch$/, Usage.graphScratch],
  [/preprocessAddress/, Usage.preprocess],
  [/compressedData/, Usage.denseGeometry],
  [/^vkCmdBuild.*scratchData/, Usage.storage],
  [/^vkCmdBuildMicromaps/, Usage.micromapInput],
  [
    /geometry\.(triangles\.(vertex|index|transform)Data|\w+\.data)|MicromapDataKHR|srcInfos/,
    Usage.buildInput,
  ],
  [/AccelerationStructureData$|dstImplicitData/, Usage.structureStorage],
  [
    /^vkCmd(Draw|Dispatch)|IndirectCount|copyAddressRange|[iI]ndirect(Device)?Address|sequenceCountAddress/,
    Usage.indirect,
  ],
];

/** There the address is the host's, or a descriptor. */
const namesNoBuffer = (place: Place) =>
  passes(place, "VkWriteDescriptorSet") ||
  (place.command === "vkCmdDispatchGraphAMDX" && passes(place, "VkDispatchGraphCountInfoAMDX"));

const PLACES = addressPlaces();
const EVERY_USAGE = Object.values(Usage).reduce((all, bit) => all | (1n << BigInt(bit)), 0n);

/** The members that say how much lies at an address, outside the structures made for ranges. */
const SIZES: Record<string, string> = {
  "VkGeneratedCommandsInfoEXT.indirectAddress": "indirectAddressSize",
  "VkGeneratedCommandsInfoEXT.preprocessAddress": "preprocessSize",
};
const sizeMember = (place: Place) =>
  /Range|Region(?=KHR)/.test(place.owner) ? "size" : SIZES[keyOf(place)];

const R32G32B32_SFLOAT = 106;

/** Without these a command would be invalid, or would have nothing to read at the address. */
const STATED: Record<string, Members> = {
  VkAccelerationStructureTrianglesDisplacementMicromapNV: {
    displacementBiasAndScaleFormat: R32G32B32_SFLOAT,
    displacementVectorFormat: R32G32B32_SFLOAT,
  },
  VkDescriptorBufferBindingInfoEXT: { usage: 1 << Usage.resourceDescriptors },
  VkDispatchGraphCountInfoAMDX: { count: 1, stride: 32 },
  VkCopyMemoryIndirectInfoKHR: { copyCount: 1 },
  VkCopyMemoryToImageIndirectInfoKHR: { copyCount: 2 },
  VkDrawIndirect2InfoKHR: { drawCount: 1 },
  VkDrawIndirectCount2InfoKHR: { maxDrawCount: 1 },
  vkCmdCopyMemoryIndirectNV: { copyCount: 1, stride: 24 },
};

interface Addressed {
  object: Handle;
  address: Cell;
}

/** With `original`, over the same memory and at the same address. */
function addressed(vk: Device, usage: bigint, original?: Addressed, size = BUFFER_SIZE): Addressed {
  const all = usage | BigInt(DEVICE_ADDRESS_USAGE);
  const info =
    all < 1n << 31n
      ? { usage: all }
      : { usage: 0, pNext: new Link("VkBufferUsageFlags2CreateInfo", { usage: all }) };
  const object = vk.create("vkCreateBuffer", { pCreateInfo: { size, ...info } });
  const memory = (object.parts.memory =
    original?.object.parts.memory ?? make(vk, "VkDeviceMemory"));
  vk.call("vkBindBufferMemory", { buffer: object, memory });
  const options = { address: original?.address };
  return {
    object,
    address: vk.call("vkGetBufferDeviceAddress", { pInfo: { buffer: object } }, options),
  };
}

function recorder(place: Place) {
  return (vk: Device, address: Value, size = RANGE_SIZE) => {
    const buffer = vk.recording(familyFor(place.command));
    const member = sizeMember(place);
    const replace = { ...STATED, ...(member ? { [place.owner]: { [member]: size } } : {}) };
    return inScope(buffer, place.command, argumentsAt(vk, buffer, place, address, { replace }));
  };
}

function casesAt(place: Place, name: string): Cases {
  const record = recorder(place);
  if (namesNoBuffer(place))
    return {
      "holds nothing"(vk) {
        const { object, address } = addressed(vk, EVERY_USAGE);
        expectNotHeld(vk, record(vk, address), object);
      },
    };

  const bit = NEEDS.find(([pattern]) => pattern.test(name))?.[1];
  const usage = bit === undefined ? EVERY_USAGE : 1n << BigInt(bit);
  const cases: Cases = {
    "holds the buffer at the address, and no other"(vk) {
      const before = addressed(vk, usage);
      const { object, address } = addressed(vk, usage);
      const after = addressed(vk, usage);
      const buffer = record(vk, address.plus(1024)).end().submit();
      for (const other of [before, after]) vk.destroy(other.object);
      vk.destroy(object.parts.memory!, { raises: IN_USE.VkDeviceMemory });
      vk.idle();
      buffer.submit();
      vk.idle();
      expectHeld(vk, record(vk, address.plus(1024)), object);
    },
    ...casesFor({ "the first of two aliases": 0, "the second of two aliases": 1 }, (goes) => ({
      "may go, but not both"(vk) {
        const first = addressed(vk, usage);
        const aliases = [first, addressed(vk, usage, first)].map(({ object }) => object);
        const buffer = record(vk, first.address).end().submit();
        vk.destroy(aliases[goes]!);
        vk.idle();
        buffer.submit();
        vk.destroy(aliases[1 - goes]!, { raises: IN_USE.VkBuffer });
      },
    })),
  };
  if (bit !== undefined)
    cases["an alias without the usage neither is held nor stands in"] = (vk) => {
      const needed = addressed(vk, usage);
      const [goes] = [0, 1].map(() => addressed(vk, EVERY_USAGE & ~usage, needed));
      const buffer = record(vk, needed.address).end().submit();
      vk.destroy(goes!.object);
      vk.destroy(needed.object, { raises: IN_USE.VkBuffer });
      vk.idle();
      buffer.submit();
    };
  if (sizeMember(place) !== undefined) {
    cases["an alias one byte short does not stand in"] = (vk) => {
      const whole = addressed(vk, usage);
      addressed(vk, usage, whole, BUFFER_SIZE - 1);
      expectHeld(vk, record(vk, whole.address.plus(BUFFER_SIZE - RANGE_SIZE)), whole.object);
    };
    cases["an empty range, or one just past the buffer, holds nothing"] = (vk) => {
      for (const [offset, size] of [
        [0, 0],
        [BUFFER_SIZE, RANGE_SIZE],
      ] as const) {
        const { object, address } = addressed(vk, usage);
        expectNotHeld(vk, record(vk, address.plus(offset), size), object);
      }
    };
  }
  return cases;
}

test("the walk finds every place, and each usage in the table is needed somewhere", () => {
  const names = Object.keys(PLACES);
  expect(names).toHaveLength(186);
  expect(NEEDS.filter(([pattern]) => !names.some((name) => pattern.test(name)))).toEqual([]);
});

const triangles = (member: string) =>
  PLACES[
    `vkCmdBuildAccelerationStructuresKHR pInfos.pGeometries.geometry.triangles.${member}.deviceAddress`
  ]!;
const NO_INDICES = 1000165000;

const cluster = (member: string, opMode: number): [Place, Record<string, Members>] => [
  PLACES[`vkCmdBuildClusterAccelerationStructureIndirectNV pCommandInfos.${member}`]!,
  { VkClusterAccelerationStructureCommandsInfoNV: { input: { opMode } } },
];
const [EXPLICIT_DESTINATIONS, COMPUTE_SIZES] = [1, 2];

const IGNORED: Record<string, [Place, Record<string, Members>]> = {
  "the implicit data of clusters with explicit destinations": cluster(
    "dstImplicitData",
    EXPLICIT_DESTINATIONS,
  ),
  "the implicit data of clusters that are only measured": cluster("dstImplicitData", COMPUTE_SIZES),
  "the destinations of clusters that are only measured": cluster(
    "dstAddressesArray.deviceAddress",
    COMPUTE_SIZES,
  ),
  "the indices of triangles that have none": [
    triangles("indexData"),
    { VkAccelerationStructureGeometryTrianglesDataKHR: { indexType: NO_INDICES } },
  ],
  "the vertices of a geometry without primitives": [
    triangles("vertexData"),
    {
      vkCmdBuildAccelerationStructuresKHR: {
        ppBuildRangeInfos: Array(2).fill([{ primitiveCount: 1 }, {}]),
      },
    },
  ],
};

testCases({
  ...casesFor(PLACES, casesAt),
  ...casesFor(IGNORED, ([place, replace]) => ({
    "hold nothing"(vk) {
      const { object, address } = addressed(vk, EVERY_USAGE);
      const buffer = vk.recording();
      expectNotHeld(
        vk,
        inScope(buffer, place.command, argumentsAt(vk, buffer, place, address, { replace })),
        object,
      );
    },
  })),
  "an address may come back with a new buffer, which the old recording does not hold"(vk) {
    const record = recorder(PLACES["vkCmdFillMemoryKHR pDstRange.address"]!);
    const first = addressed(vk, EVERY_USAGE);
    const old = record(vk, first.address).end();
    vk.destroy(first.object);
    const second = addressed(vk, EVERY_USAGE, first);
    old.submit({ raises: INVALID_AT_SUBMIT });
    expectHeld(vk, record(vk, second.address), second.object);
  },
  "aliases that many commands name are reported once, when their memory goes"(vk) {
    const first = addressed(vk, EVERY_USAGE);
    for (let count = 0; count < 8; count++) addressed(vk, EVERY_USAGE, first);
    const buffer = vk.recording();
    for (let offset = 0; offset < BUFFER_SIZE; offset += RANGE_SIZE)
      buffer.call("vkCmdFillMemoryKHR", {
        pDstRange: { address: first.address.plus(offset), size: RANGE_SIZE },
      });
    expectHeld(vk, buffer, first.object.parts.memory!);
  },
  "a buffer that gets the address after the recording is not held"(vk) {
    const gone = addressed(vk, EVERY_USAGE);
    vk.destroy(gone.object);
    const buffer = recorder(PLACES["vkCmdFillMemoryKHR pDstRange.address"]!)(vk, gone.address);
    expectNotHeld(vk, buffer, addressed(vk, EVERY_USAGE, gone).object);
  },
  "a buffer without the usage for addresses has none"(vk) {
    const object = make(vk, "VkBuffer", { usage: 1 << Usage.destination });
    const address = vk.call("vkGetBufferDeviceAddress", { pInfo: { buffer: object } });
    expectNotHeld(
      vk,
      recorder(PLACES["vkCmdFillMemoryKHR pDstRange.address"]!)(vk, address),
      object,
    );
  },
  "an alias that is made after the recording stands in too"(vk) {
    const first = addressed(vk, EVERY_USAGE);
    const buffer = recorder(PLACES["vkCmdFillMemoryKHR pDstRange.address"]!)(vk, first.address);
    addressed(vk, EVERY_USAGE, first);
    expectNotHeld(vk, buffer, first.object);
  },
});
