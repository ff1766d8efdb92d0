// Every place where a vkCmd* command names an object, with a live, a dead and no object there.
import { POINTER_PLACES } from "../../src/vulkan/objects";
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { argumentsAt, implicitId, usualArguments } from "./support/arguments";
import { expectHeldIf } from "./support/checks";
import { command, isPointer } from "./support/declarations";
import { familyFor, type Device, type Handle } from "./support/device";
import { inScope } from "./support/in-scope";
import { any, make } from "./support/objects";
import { addressPlaces, handlePlaces, keyOf, passes, type Place } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import { UNREADABLE, type Value } from "./support/values";

const PLACES = handlePlaces();
const NEVER_SEEN = 0x7e57ab1e0;

const isHeld = (place: Place) =>
  !/Layout$|Template$/.test(place.member.type) && keyOf(place) !== "VkWriteDescriptorSet.dstSet";

/** What the specification's text says of the handles that the registry leaves unchecked. */
const EXPLICIT: Record<string, (command: string) => string> = {
  "VkDescriptorImageInfo.sampler": () => "VkWriteDescriptorSet-descriptorType-00325",
  "VkDescriptorImageInfo.imageView": () => "VkWriteDescriptorSet-descriptorType-02996",
  "VkWriteDescriptorSet.pTexelBufferView": () => "VkWriteDescriptorSet-descriptorType-02994",
  "vkCmdBeginTransformFeedbackEXT.pCounterBuffers": (name) => `${name}-counterBufferCount-02607`,
  "vkCmdEndTransformFeedbackEXT.pCounterBuffers": (name) => `${name}-counterBufferCount-02608`,
  "VkAccelerationStructureBuildGeometryInfoKHR.srcAccelerationStructure": (name) =>
    `${name}-srcAccelerationStructure-04629`,
  "VkAccelerationStructureBuildGeometryInfoKHR.dstAccelerationStructure": (name) =>
    `${name}-dstAccelerationStructure-03800`,
  "VkMicromapBuildInfoEXT.dstMicromap": (name) => `${name}-dstMicromap-07463`,
};

const isChecked = (place: Place) => keyOf(place) !== "VkWriteDescriptorSet.dstSet";
const idOf = (place: Place) => EXPLICIT[keyOf(place)]?.(place.command) ?? implicitId(place);

/** The specification's text allows null there, though the registry does not. */
const NULLABLE = [
  "VkRenderingFragmentDensityMapAttachmentInfoEXT.imageView",
  "VkBindDescriptorSetsInfo.pDescriptorSets",
  "vkCmdBeginTransformFeedbackEXT.pCounterBuffers",
  "vkCmdEndTransformFeedbackEXT.pCounterBuffers",
];

function raisedByNull(place: Place): string[] {
  if (place.member.name === "srcAccelerationStructure") return [`${place.command}-pInfos-04630`];
  const isOptional = place.member.isOptional && !place.member.isUnchecked;
  return isOptional || NULLABLE.includes(keyOf(place)) || passes(place, "VkWriteDescriptorSet")
    ? []
    : [idOf(place)];
}

/** The part without which each type is of no use. */
const VITAL_PARTS: Record<string, (object: Handle) => Handle | undefined> = {
  VkBuffer: ({ parts }) => parts.memory,
  VkImage: ({ parts }) => parts.memory,
  VkImageView: ({ parts }) => parts.image,
  VkFramebuffer: ({ parts }) => parts.pAttachments,
  VkAccelerationStructureKHR: ({ parts }) => parts.buffer,
};

function casesAt(place: Place): Cases {
  const { type } = place.member;
  const raises = isChecked(place) ? [idOf(place)] : [];

  /** All objects are made before `spoil`, since the driver would hand out a dead handle again. */
  function record(vk: Device, name: string, subject: Value, raises: string[], spoil = () => {}) {
    const buffer = vk.recording(familyFor(name));
    const given = argumentsAt(vk, buffer, place, subject);
    spoil();
    return inScope(buffer, name, given, { raises });
  }

  const underEachName = command(place.command).names.map((name): Cases => {
    const suffix = name === place.command ? "" : `, as ${name}`;
    return {
      [`live, then dead${suffix}`]: (vk) => {
        const object = make(vk, type);
        const later = vk.recording(familyFor(name));
        const given = argumentsAt(vk, later, place, object);
        expectHeldIf(isHeld(place))(vk, record(vk, name, object, []), object);
        inScope(later, name, given, { raises }).end().submit();
      },
    };
  });

  return Object.assign({}, ...underEachName, {
    "null, never seen, or missing a part": (vk) => {
      record(vk, place.command, 0, raisedByNull(place)).end();
      record(vk, place.command, NEVER_SEEN, raises).end();
      const partOf = VITAL_PARTS[type];
      if (!partOf) return;
      const object = make(vk, type);
      record(vk, place.command, object, raises, () => vk.destroy(partOf(object)!)).end();
    },
  } satisfies Cases);
}

test("the walk finds 249 places, with 156 ids outside pNext chains and 16 more inside", () => {
  const checked = Object.values(PLACES).filter(({ member }) => !member.isUnchecked);
  const direct = checked.filter(({ route }) =>
    route.every(({ member }) => member.name !== "pNext"),
  );
  expect(Object.keys(PLACES)).toHaveLength(249);
  expect(new Set(direct.map(implicitId)).size).toBe(156);
  expect(new Set(checked.map(implicitId)).size).toBe(156 + 16);
});

test("every handle that the registry leaves unchecked has a rule of its own, or is ignored", () => {
  const unchecked = Object.values(PLACES).filter(
    (place) => place.member.isUnchecked && isChecked(place),
  );
  expect(new Set(unchecked.map(keyOf))).toEqual(new Set(Object.keys(EXPLICIT)));
});

/** Each pointer on the way to a handle or an address, with a place behind it. */
const POINTERS = new Map(
  [...Object.values(addressPlaces()), ...Object.values(PLACES)].flatMap((place) =>
    place.route
      .filter(({ member }) => isPointer(member) && member.name !== "pNext")
      .map((turn) => [`VUID-${implicitId(turn)}`, { place, turn }]),
  ),
);

function pointerCases({ place, turn }): Cases {
  const { name, length, mayBeNull, isUnchecked } = turn.member;
  const raises = EXPLICIT[keyOf(turn)]?.(place.command) ?? implicitId(turn);
  const record = (vk: Device, pointer: Value, expected, count = 2) => {
    const buffer = vk.recording(familyFor(place.command));
    const counts = length === undefined ? {} : { [length.split(",")[0]]: count };
    const alterOwner = (at, members) =>
      at === turn ? { ...members, ...counts, [name]: pointer } : members;
    const subject = place.member.scalar === "handle" ? any(vk, place.member.type) : 0;
    inScope(
      buffer,
      place.command,
      argumentsAt(vk, buffer, place, subject, { alterOwner }),
      expected,
    );
  };
  return {
    "must be readable"(vk) {
      record(vk, UNREADABLE, { raises, says: ["not readable memory"] });
      record(vk, 0, mayBeNull || isUnchecked ? {} : { raises, says: ["is NULL"] });
      if (length !== undefined) record(vk, UNREADABLE, {}, 0);
    },
  };
}

describe("pointers", () => {
  const ids = new Set(POINTER_PLACES.slice(1).map(([, id]) => id));
  const checked = [...POINTERS].filter(
    ([id, { turn }]) => ids.has(id) || keyOf(turn).endsWith("pCounterBuffers"),
  );
  test("all that the rule names are found by the walk", () =>
    expect(checked).toHaveLength(ids.size));
  testCases(casesFor(Object.fromEntries(checked), pointerCases));
});

describe("places", () => testCases(casesFor(PLACES, casesAt)));

describe("every command, with live objects", () =>
  testCases(
    Object.fromEntries(
      RECORDED_COMMANDS.filter(({ name }) => name !== "vkCmdExecuteCommands").map(({ name }) => [
        name,
        (vk) => {
          const buffer = vk.recording(familyFor(name));
          inScope(buffer, name, usualArguments(vk, buffer, name))
            .end()
            .submit();
        },
      ]),
    ),
  ));
