// The one way from a record to a call.
import type { Effect } from "../../model/effects/apply";
import type { ModelEvent } from "../../model/effects/calls";
import { INTERCEPTED, OBJECT_CALLS, type InterceptedName, type Interception } from "../intercepted";
import { COMMANDS, OBJECT_CALL_BODIES, PROMOTED, WATCHED_CALLS } from "../layout";
import type { Decoder } from "./arguments";
import { EVENT_DECODERS } from "./sync/events";
import { NAME_DECODERS } from "./objects/labels";
import { OBJECT_CALL_DECODERS, OBJECT_DECODERS } from "./objects/objects";
import { POOL_DECODERS } from "./commands/pools";
import { QUEUE_DECODERS } from "./sync/queues";
import { SCOPE_DECODERS } from "./commands/scopes";
import { SESSION_DECODERS } from "./sync/sessions";
import { FENCE_DECODERS, SEMAPHORE_DECODERS } from "./sync/signals";
import { SWAPCHAIN_DECODERS } from "./sync/swapchains";
import { UPDATE_DECODERS } from "./objects/updates";

const DECODERS: Record<InterceptedName, Decoder> = {
  ...POOL_DECODERS,
  ...SCOPE_DECODERS,
  ...QUEUE_DECODERS,
  ...FENCE_DECODERS,
  ...SEMAPHORE_DECODERS,
  ...EVENT_DECODERS,
  ...SWAPCHAIN_DECODERS,
  ...SESSION_DECODERS,
  ...OBJECT_DECODERS,
  ...UPDATE_DECODERS,
  ...NAME_DECODERS,
};

export interface CallKind {
  readonly decode: Decoder;
  /** Among the run's calls. A `vkCmd*` command is counted when its buffer ends. */
  readonly isCounted: boolean;
  readonly isJudged: boolean;
  readonly isCreation: boolean;
  /** Nearly all calls of a kind are one event, and looking up its effect by name is slow. */
  latest?: { readonly event: ModelEvent; readonly effect: Effect } | undefined;
}

const WATCHED: CallKind = {
  decode: (args) => args.call("nothing", {}),
  isCounted: false,
  isJudged: false,
  isCreation: false,
};

/** By `Header.command`. Undefined for a command whose arguments are not logged. */
export const CALL_KINDS: readonly (CallKind | undefined)[] = COMMANDS.map((alias) => {
  const name = (PROMOTED[alias] ?? alias) as InterceptedName;
  if (WATCHED_CALLS.includes(name)) return WATCHED;
  const body = OBJECT_CALL_BODIES[name] as keyof typeof OBJECT_CALLS | undefined;
  if (!body && !(name in INTERCEPTED)) return undefined;
  const { timing }: Interception = body ? OBJECT_CALLS[body] : INTERCEPTED[name];
  return {
    decode: body ? OBJECT_CALL_DECODERS[body] : DECODERS[name],
    isCounted: !name.startsWith("vkCmd"),
    isJudged: timing === "Judged" || timing === "Creating",
    isCreation: timing === "Creating",
    latest: undefined,
  };
});
