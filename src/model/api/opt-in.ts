// The calls that reach the checker only for a rule with a handler of their own name. `anyCall` does not
// see them.
import type { BaseCall, JudgedParameters, Views } from "./calls";
import type { Aliases, GeneratedParameters } from "./generated/opt-in";
import type { DeviceObject } from "./views";

interface OptInParameters extends GeneratedParameters {
  /** Every call that creates or allocates a DeviceObject, once the driver has made them. */
  createObjects: { readonly objects: readonly DeviceObject[] };
}

export type OptInEvent = keyof OptInParameters;

/** A `vkCmd*` command also has all that the handler `vkCmd` gets. */
export type OptInCall<Event extends OptInEvent = OptInEvent> = {
  [E in Event]: BaseCall<E, Views> &
    OptInParameters[E] &
    (E extends `vkCmd${string}` ? Readonly<JudgedParameters<Views>["vkCmd"]> : unknown);
}[Event];

/** A handler may go by an alias, and sees the command under any of its names. */
export type OptInHandlers<Report> = {
  readonly [Event in OptInEvent]?: (call: OptInCall<Event>, report: Report) => void;
} & {
  readonly [Alias in keyof Aliases]?: (call: OptInCall<Aliases[Alias]>, report: Report) => void;
};

/** The `args` of a command, by any of its names. */
export type ArgumentsOf<Name extends string> = Name extends keyof Aliases
  ? GeneratedParameters[Aliases[Name]]["args"]
  : Name extends keyof GeneratedParameters
    ? GeneratedParameters[Name]["args"]
    : Record<string, number | bigint | boolean | readonly number[]>;
