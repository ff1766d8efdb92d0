// The digest that the shim makes of a plain call (layer/capture/copier.h). One that is wrong here
// matches no call, which then asks: test/layer/precomputed-cache.test.ts notices.
import type { Hooks } from "../../src/bridge/intercepted";
import { Kind, PointerFault } from "../../src/bridge/wire";
import type { TrackedBuffer } from "../../src/model/commands/objects";
import type { ModelCall } from "../../src/model/effects/calls";
import { COMMANDS, INTERCEPTIONS } from "../wire/format";

/** What goes into the digest after the command, by the names of commands that are no alias. */
export type Words = Record<string, readonly number[]>;

const READABLE = 0;
const NULL = PointerFault.Null;
/** A count that is not 0, and its array. */
const SOME = [1, READABLE];
const NO_CHAIN = [0, 0];
/** The four structures that are looked for in its chain. */
const PRESENT_LINKS = [0, 0, 0, 0];
/** The one that would name its payload. */
const FENCE_LINKS = [0];

function digestWith(digest: bigint, word: number): bigint {
  const mixed = BigInt.asUintN(64, (digest ^ BigInt(word)) * 0xbf58476d1ce4e5b9n);
  return BigInt.asUintN(64, (mixed ^ (mixed >> 29n)) + 0x9e3779b97f4a7c15n);
}

/** One for each command, and for each of its aliases. */
export function digestsOf(words: Words): bigint[] {
  return [...INTERCEPTIONS].flatMap(([name, { promoted }]) => {
    const own = words[promoted];
    return own ? [COMMANDS.indexOf(name), ...own].reduce(digestWith, 0n) : [];
  });
}

const head = (info: { sType: number } | undefined): number[] => [
  READABLE,
  info?.sType ?? 0,
  ...NO_CHAIN,
];

const hasAction = ({ buffer }: { buffer: TrackedBuffer }): number =>
  Number(buffer.scopes.firstAction !== undefined);

/** For a simulated call on primaries, before it is applied. Empty if it has no keys. */
export function wordsOf(call: ModelCall): Words {
  const own = (...words: number[]): Words => ({ [call.event]: words });
  switch (call.event) {
    case "vkCreateCommandPool": {
      const { flags = 0, queueFamilyIndex = 0 } = call.createInfo ?? {};
      return own(...head(call.createInfo), flags, queueFamilyIndex, NULL, READABLE);
    }
    case "vkDestroyCommandPool":
      return own(NULL);
    case "vkResetCommandPool":
    case "vkResetCommandBuffer":
      return own(call.flags);
    case "vkAllocateCommandBuffers":
      return own(...head(call.allocateInfo), call.allocateInfo?.level ?? 0, ...SOME);
    case "vkFreeCommandBuffers":
    case "vkResetFences":
      return own(...SOME);
    case "vkBeginCommandBuffer":
      return own(...head(call.beginInfo), call.beginInfo?.flags ?? 0);
    case "vkEndCommandBuffer":
      return own(hasAction(call));
    case "scopeCommand":
      return { [call.name]: call.name === "vkCmdBeginRendering" ? [hasAction(call)] : [] };
    case "vkQueueSubmit":
      return { vkQueueSubmit: SOME, vkQueueSubmit2: SOME };
    case "createFence":
      return { vkCreateFence: [READABLE, READABLE, Number(call.isSignalled), ...FENCE_LINKS] };
    case "vkDestroyFence":
    case "vkDestroyDevice":
      return own();
    default:
      return {};
  }
}

const withoutWords = (isWanted: (hooks: Hooks) => boolean): Words =>
  Object.fromEntries(
    [...INTERCEPTIONS.values()]
      .filter(({ hooks = {} }) => isWanted(hooks))
      .map(({ promoted }) => [promoted, []]),
  );

/** The events whose one key has no object, and so needs no simulation. */
export const BARE_EVENTS: readonly (readonly [ModelCall["event"], Words])[] = [
  ["destroyObjects", withoutWords((hooks) => hooks.apply === "apply_destruction")],
  ["vkResetDescriptorPool", { vkResetDescriptorPool: [] }],
  ["updateDescriptorSets", withoutWords((hooks) => hooks.describe === "describe_update")],
  ["endLabel", withoutWords((hooks) => hooks.describe === "describe_end_label")],
  ["vkDestroySemaphore", { vkDestroySemaphore: [] }],
  ["vkSignalSemaphore", { vkSignalSemaphore: [READABLE] }],
  ["vkWaitSemaphores", { vkWaitSemaphores: [READABLE, 0, ...SOME, READABLE, Kind.Precheck] }],
  ["vkAcquireNextImageKHR", { vkAcquireNextImageKHR: [READABLE, Kind.Precheck] }],
  [
    "vkQueuePresentKHR",
    { vkQueuePresentKHR: [READABLE, ...SOME, ...SOME, READABLE, ...PRESENT_LINKS] },
  ],
  ["vkGetSemaphoreCounterValue", { vkGetSemaphoreCounterValue: [READABLE, Kind.Precheck] }],
];
