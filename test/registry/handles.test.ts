// Every place where a vkCmd* command names an object, with a live, a dead and no object there.
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { argumentsAt, implicitId, usualArguments } from "./support/arguments";
import { expectHeldIf } from "./support/checks";
import { command } from "./support/declarations";
import { familyFor, type Device, type Handle } from "./support/device";
import { inScope } from "./support/in-scope";
import { make } from "./support/objects";
import { handlePlaces, keyOf, passes, type Place } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import type { Value } from "./support/values";

const PLACES = handlePlaces();
const NEVER_SEEN = 0x7e57ab1e0;

const isHeld = (place: Place) =>
  !/Layout$|Template$/.test(place.member.type) && keyOf(place) !== "VkWriteDescriptorSet.dstSet";

const isChecked = (place: Place) =>
  !place.member.isUnchecked &&
  (!passes(place, "VkWriteDescriptorSet") || place.owner === "VkDescriptorBufferInfo");

/** The specification's text allows null there, though the registry does not. */
const NULLABLE = [
  "VkRenderingFragmentDensityMapAttachmentInfoEXT.imageView",
  "VkBindDescriptorSetsInfo.pDescriptorSets",
];
const mayBeNull = (place: Place) => place.member.isOptional || NULLABLE.includes(keyOf(place));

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
  const raises = isChecked(place) ? [implicitId(place)] : [];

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
      record(vk, place.command, 0, mayBeNull(place) ? [] : raises).end();
      record(vk, place.command, NEVER_SEEN, raises).end();
      const partOf = VITAL_PARTS[type];
      if (!partOf) return;
      const object = make(vk, type);
      record(vk, place.command, object, raises, () => vk.destroy(partOf(object)!)).end();
    },
  } satisfies Cases);
}

test("the walk finds 249 places, with 156 ids outside pNext chains and 13 more inside", () => {
  const checked = Object.values(PLACES).filter(isChecked);
  const direct = checked.filter(({ route }) =>
    route.every(({ member }) => member.name !== "pNext"),
  );
  expect(Object.keys(PLACES)).toHaveLength(249);
  expect(new Set(direct.map(implicitId)).size).toBe(156);
  expect(new Set(checked.map(implicitId)).size).toBe(156 + 13);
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
