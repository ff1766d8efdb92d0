// Bad pointers, counts and chains on the way to every handle and address. The layer must survive.
import { argumentsAt } from "./support/arguments";
import { expectHeld } from "./support/checks";
import { isPointer, membersOf } from "./support/declarations";
import { CONTENTS, OneDescriptor, writeOf } from "./support/descriptors";
import { familyFor, type Device } from "./support/device";
import { inScope } from "./support/in-scope";
import { any, make } from "./support/objects";
import { addressPlaces, handlePlaces, keyOf, type Place, type Turn } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import { AtEdge, CYCLE, UNREADABLE, type Members, type Value } from "./support/values";

const ANYTHING = { mayRaiseAnything: true, allow: true };
const HUGE = 0xffffffff;

const POINTERS: ((value: Value) => Value)[] = [
  () => 0,
  () => 0xbad0,
  () => 0xdead_beef_dead_beefn,
  () => UNREADABLE,
  (value) => new AtEdge(value, 8),
];

/** Each way to spoil `members`, at the pointer that `turn` follows. */
function* spoilers({ owner, member }: Turn): Generator<(members: Members) => Members> {
  const count = member.length?.split(",")[0];
  const hasCount = membersOf(owner).some(({ name }) => name === count);
  const withCount = (number: number) => (hasCount ? { [count!]: number } : {});
  for (const spoil of POINTERS)
    yield (members) => ({
      ...members,
      ...withCount(2),
      [member.name]: spoil(members[member.name]!),
    });
  if (hasCount)
    yield (members) => ({
      ...members,
      ...withCount(HUGE),
      [member.name]: new AtEdge(members[member.name]!),
    });
  if (member.name === "pNext") yield (members) => ({ ...members, pNext: CYCLE });
}

/** Shows that the checker is still there, and still right. */
function expectStillChecked(vk: Device) {
  const object = make(vk, "VkEvent");
  expectHeld(vk, vk.recording().call("vkCmdSetEvent", { event: object, stageMask: 1 }), object);
}

/** For each command, each pointer once, with a place that lies behind it. */
const POINTERS_OF: Record<string, Map<string, [Place, Turn]>> = {};
for (const place of Object.values({ ...addressPlaces(), ...handlePlaces() }))
  for (const turn of place.route.filter(({ member }) => isPointer(member)))
    (POINTERS_OF[place.command] ??= new Map()).set(`${keyOf(turn)} ${turn.member.type}`, [
      place,
      turn,
    ]);

const commandCases = (pointers: Map<string, [Place, Turn]>, name: string): Cases => ({
  survives(vk) {
    const buffer = vk.recording(familyFor(name));
    for (const [place, spoilt] of pointers.values())
      for (const spoil of spoilers(spoilt)) {
        const subject = place.member.scalar === "handle" ? any(vk, place.member.type) : 0x1000;
        const alterOwner = (turn: Turn, members: Members) =>
          turn === spoilt ? spoil(members) : members;
        inScope(buffer, name, argumentsAt(vk, buffer, place, subject, { alterOwner }), ANYTHING);
      }
    buffer.end().submit();
    expectStillChecked(vk);
  },
});

const spoilt = (owner: string, members: Members): Members[] =>
  membersOf(owner)
    .filter((member) => isPointer(member) && (member.name === "pNext" || member.name in members))
    .flatMap((member) =>
      [...spoilers({ owner, member })].map((spoil) => spoil({ [member.name]: [0, 0], ...members })),
    );

/** Numbers that lead outside the set. */
const OUT_OF_RANGE: Members[] = [
  { dstBinding: 1 },
  { dstBinding: HUGE },
  { dstArrayElement: 1 },
  { dstArrayElement: HUGE },
  { descriptorCount: HUGE },
];

function expectUsable(vk: Device, one: OneDescriptor) {
  one.bound().call("vkCmdDispatch", {}, ANYTHING).end().submit();
  expectStillChecked(vk);
}

testCases({
  ...casesFor(POINTERS_OF, commandCases),
  ...casesFor(CONTENTS, (content) => ({
    "writes survive"(vk) {
      const one = new OneDescriptor(vk, content);
      const write = writeOf(vk, content, any(vk, content.type), one.set);
      const wrong = [
        ...OUT_OF_RANGE,
        { dstSet: 0 },
        { dstSet: 0xbad0 },
        { descriptorType: 0x7fffffff },
      ];
      const calls = [
        ...spoilt("vkUpdateDescriptorSets", { pDescriptorWrites: [write, write] }),
        ...[
          ...spoilt("VkWriteDescriptorSet", write),
          ...wrong.map((members) => ({ ...write, ...members })),
        ].map((bad) => ({ pDescriptorWrites: [bad] })),
      ];
      for (const given of calls) vk.call("vkUpdateDescriptorSets", given, ANYTHING);
      expectUsable(vk, one);
    },
    "templates survive"(vk) {
      const one = new OneDescriptor(vk, content);
      const words = content.words(vk, any(vk, content.type));
      const buffer = vk.recording();
      for (const wrong of [
        {},
        ...OUT_OF_RANGE,
        { offset: -8 },
        { offset: 2 ** 40 },
        { descriptorCount: 2, stride: 2 ** 62 },
      ])
        for (const templateType of [0, 1]) {
          const pDescriptorUpdateEntries = [
            { descriptorType: content.descriptorType, descriptorCount: 1, ...wrong },
          ];
          const info = {
            templateType,
            descriptorSetLayout: one.setLayout,
            pipelineLayout: one.layout,
            pDescriptorUpdateEntries,
          };
          const descriptorUpdateTemplate = make(vk, "VkDescriptorUpdateTemplate", info);
          for (const pData of [new AtEdge(words), ...POINTERS.map((spoil) => spoil(words))]) {
            const given = { descriptorUpdateTemplate, pData };
            if (templateType === 0)
              vk.call(
                "vkUpdateDescriptorSetWithTemplate",
                { descriptorSet: one.set, ...given },
                ANYTHING,
              );
            else
              buffer.call(
                "vkCmdPushDescriptorSetWithTemplate",
                { layout: one.layout, ...given },
                ANYTHING,
              );
          }
        }
      expectUsable(vk, one);
    },
  })),
  "copies survive"(vk) {
    const one = new OneDescriptor(vk);
    const copy = { srcSet: new OneDescriptor(vk).set, dstSet: one.set, descriptorCount: 1 };
    const wrong = [
      ...OUT_OF_RANGE,
      { srcSet: 0xbad0 },
      { dstSet: 0 },
      { srcSet: one.set },
      { srcBinding: HUGE },
      { srcArrayElement: HUGE },
    ];
    const calls = [
      ...spoilt("vkUpdateDescriptorSets", { pDescriptorCopies: [copy, copy] }),
      ...wrong.map((members) => ({ pDescriptorCopies: [{ ...copy, ...members }] })),
    ];
    for (const given of calls) vk.call("vkUpdateDescriptorSets", given, ANYTHING);
    expectUsable(vk, one);
  },
  "set numbers and bind points beyond any limit survive"(vk) {
    const one = new OneDescriptor(vk);
    const buffer = one.bound();
    for (const pipelineBindPoint of [1, 2, HUGE])
      for (const number of [31, 32, 64, 2 ** 31, HUGE]) {
        const { layout, set } = one;
        buffer.call(
          "vkCmdBindPipeline",
          { pipelineBindPoint, pipeline: any(vk, "VkPipeline") },
          ANYTHING,
        );
        buffer.call(
          "vkCmdBindDescriptorSets",
          { pipelineBindPoint, layout, firstSet: number, pDescriptorSets: [set, set] },
          ANYTHING,
        );
        buffer.call("vkCmdPushDescriptorSet", { pipelineBindPoint, layout, set: number }, ANYTHING);
        buffer.call(
          "vkCmdBindShadersEXT",
          { pStages: [number], pShaders: [any(vk, "VkShaderEXT")] },
          ANYTHING,
        );
        buffer.call("vkCmdDispatch", {}, ANYTHING);
      }
    buffer.end().submit();
    expectStillChecked(vk);
  },
});
