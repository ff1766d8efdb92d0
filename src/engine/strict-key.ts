// Nothing type-checks a user's rule file. A precondition that read what the cache does not look up
// would have one call's answer stand for others, and so hide findings in silence. Here it throws.
import type { CommandClass } from "../vulkan/recorded-command";
import type { DeviceFacts } from "./facts";
import type { CacheKey } from "./key";

const namesOf = <T>(members: Record<keyof T, true>): string[] => Object.keys(members);

const STRUCTURE = ["sType", "chain", "chainBreak"];
const INNER_SCOPE = ["kind", "place", "query"];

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
  inner: INNER_SCOPE,
  current: INNER_SCOPE,
};

/** These hold facts and nothing else. */
const OBJECTS = ["pool", "buffer", "secondary", "queue", "fence"];

const isPart = (name: string): boolean => Object.hasOwn(BORROWED, name) || OBJECTS.includes(name);

function restrict<T extends object>(
  whole: T,
  path: string,
  readable: (name: string) => boolean,
): T {
  return new Proxy(whole, {
    get(target, name): unknown {
      const value: unknown = Reflect.get(target, name);
      if (typeof name === "symbol" || name === "toJSON") return value;
      if (!readable(name))
        throw new Error(`\`when\` reads ${path}${name}, which only a handler can see`);
      if (!isPart(name) || typeof value !== "object" || value === null) return value;
      return restrict(
        value,
        `${path}${name}.`,
        (member) => BORROWED[name]?.includes(member) ?? member in value,
      );
    },
  });
}

export const strictKey = (key: CacheKey): CacheKey =>
  restrict(key, "", (name) => name in key || isPart(name));
