// The device calls that the shim intercepts, and what it copies of each. From this and the registry the
// build generates each call's entry point, its copying code, and the layout of its record.
// Plain `vkCmd*` commands need no entry, nor do the calls that create or destroy an object or bind its
// memory: scripts/wire/object-calls.ts finds those in the registry.
import { CREATION_MEMBERS } from "./calls/creations";
import { DESCRIPTOR_CALLS } from "./calls/descriptors";
import type { CopiedMembers, Interception } from "./calls/interception";
import { LABEL_CALLS, LABEL_MEMBERS } from "./calls/labels";
import { POOL_CALLS, POOL_MEMBERS } from "./calls/pools";
import { SCOPE_CALLS, SCOPE_MEMBERS } from "./calls/scopes";
import { SYNC_CALLS, SYNC_MEMBERS } from "./calls/sync";

export { OPT_IN_CALLS } from "./calls/opt-in";
export { Timing, type Hooks, type Interception } from "./calls/interception";

export const INTERCEPTED = {
  ...POOL_CALLS,
  ...SCOPE_CALLS,
  ...SYNC_CALLS,
  ...DESCRIPTOR_CALLS,
  ...LABEL_CALLS,
};

/** The same for the calls that the registry gives, by their body. */
// prettier-ignore
export const OBJECT_CALLS = {
  Creation:      { timing: "Making", hooks: { filter: "filter_creation", apply: "apply_creation" } },
  MemoryBinding: { timing: "Making", hooks: { apply: "apply_memory_binding" }, withoutLine: true },
  Destruction:   { timing: "Judged", hooks: { filter: "filter_destruction", describe: "describe_destruction", apply: "apply_destruction" } },
} as const satisfies Record<string, Interception>;

export type InterceptedName = keyof typeof INTERCEPTED;

export const COPIED_MEMBERS: CopiedMembers = {
  ...POOL_MEMBERS,
  ...SCOPE_MEMBERS,
  ...SYNC_MEMBERS,
  ...LABEL_MEMBERS,
  ...CREATION_MEMBERS,
};
