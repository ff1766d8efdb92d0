// Nothing type-checks a user's rule file. A precondition that read what the cache does not look up
// would have one call's answer stand for others, and so hide findings in silence. Here it throws.
import type { PassState } from "../model/api/scopes";
import type { CommandClass } from "../vulkan/recorded-command";
import type { DeviceFacts } from "./facts";
import type { CacheKey, ContinuationFacts } from "./key";
import { PLAIN_PASS } from "./scope-facts";

const namesOf = <T>(members: Record<keyof T, true>): string[] => Object.keys(members);

const STRUCTURE = ["sType", "chain", "chainBreak"];
const INNER_SCOPE = ["kind", "place", "query"];
const PASS = namesOf<PassState>({
  isInherited: true,
  kind: true,
  rendering: true,
  shape: true,
  subpass: true,
  takesSecondaries: true,
  tileShading: true,
});

/** The members that a key borrows from its call, and what may be read of each. */
const BORROWED: Readonly<Record<string, readonly string[] | undefined>> = {
  device: namesOf<DeviceFacts>({
    createdBy: true,
    extensions: true,
    families: true,
    features: true,
    isNewerThanRegistry: true,
    maxNestingLevel: true,
    maxTimelineDifference: true,
    protectedNoFault: true,
    queueCount: true,
    settings: true,
  }),
  command: namesOf<CommandClass>({
    isAction: true,
    primaryOnly: true,
    queues: true,
    renderPass: true,
    restrictions: true,
    special: true,
    videoCoding: true,
  }),
  createInfo: [...STRUCTURE, "flags", "queueFamilyIndex"],
  allocateInfo: [...STRUCTURE, "level"],
  beginInfo: [...STRUCTURE, "flags", "inheritance"],
  inheritance: [...STRUCTURE, "occlusionQueryEnable", "queryFlags", "pipelineStatistics"],
  continuation: namesOf<ContinuationFacts>({
    framebufferShape: true,
    isFramebufferDead: true,
    isRenderPassDead: true,
    mixedColorCount: true,
    pass: true,
  }),
  pass: PASS,
  continues: PASS,
  inner: INNER_SCOPE,
  current: INNER_SCOPE,
};

/** These hold facts and nothing else. */
const OBJECTS = ["pool", "buffer", "secondary", "queue", "fence", "scopes"];

const isPart = (name: string): boolean => Object.hasOwn(BORROWED, name) || OBJECTS.includes(name);

/** Whether the value may stand for others that the shim does not tell from it. */
function isStandIn(owner: object, name: string): boolean {
  if (owner === PLAIN_PASS.rendering) return name !== "flags" && name !== "viewMask";
  if (owner === PLAIN_PASS.shape) return true;
  // The shim takes a buffer for invalid after any change to what it may hold.
  const isInvalid = "level" in owner && "state" in owner && owner.state === "invalid";
  return isInvalid && name !== "level" && name !== "pool";
}

/** Whether the precondition holds. If it has read a stand-in, only the handler can say. */
export function holdsStrictly(precondition: (key: CacheKey) => boolean, key: CacheKey): boolean {
  const seen = { standIn: false };
  const restrict = <T extends object>(whole: T, path: string, members?: readonly string[]): T =>
    new Proxy(whole, {
      get(target, name): unknown {
        const value: unknown = Reflect.get(target, name);
        if (typeof name === "symbol" || name === "toJSON") return value;
        if (!(members?.includes(name) ?? (name in target || (path === "" && isPart(name)))))
          throw new Error(`\`when\` reads ${path}${name}, which only a handler can see`);
        seen.standIn ||= isStandIn(target, name);
        if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
        const isWatched =
          isPart(name) || value === PLAIN_PASS.shape || value === PLAIN_PASS.rendering;
        return isWatched ? restrict(value, `${path}${name}.`, BORROWED[name]) : value;
      },
    });
  return precondition(restrict(key, "")) || seen.standIn;
}
