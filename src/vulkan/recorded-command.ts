import type { Restriction, Situation } from "./restrictions";

/** A `vkCmd*` command. */
export interface RecordedCommand {
  readonly name: string;
  /** The name that its VUIDs use: its own, or for an alias that of the promoted command. */
  readonly promoted: string;
  /** `VkQueueFlags`, of which the pool's queue family must have at least one. */
  readonly queues: number;
  readonly primaryOnly: boolean;
  /** Where it may stand. */
  readonly renderPass: "inside" | "outside" | "both";
  readonly videoCoding: "inside" | "outside" | "both";
  /** It is an action or a synchronisation command, and does more than set state. */
  readonly isAction: boolean;
  /** It has rules about where it may stand that the registry lacks. */
  readonly special?: "rendering" | "barrier" | "dispatch";
  readonly restrictions: readonly Restriction[];
  readonly returnsResult: boolean;
  /** C types of the parameters after the command buffer. */
  readonly parameters: readonly string[];
}

/** What a command needs of a buffer. */
export type CommandClass = Pick<
  RecordedCommand,
  "queues" | "primaryOnly" | "renderPass" | "videoCoding" | "isAction" | "special"
> & { readonly restrictions: readonly { readonly situation: Situation }[] };
