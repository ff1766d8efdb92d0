// The parameters that opt-in handlers get. The build works out the tables.
import aliases from "./generated/aliases.json";
import parameters from "./generated/parameters.json";

export interface Parameter {
  /** As the handler sees it. */
  readonly name: string;
  /** A C type such as "int32_t", "VkBool32", or the type of a handle. */
  readonly type: string;
  /** For an array of plain values. */
  readonly length?: number;
  readonly isHandle?: boolean;
  /** For handles. */
  readonly isArray?: boolean;
}

/** By each call's promoted name, in the order in which the shim sends them. */
export const PARAMETERS: Readonly<Record<string, readonly Parameter[] | undefined>> = parameters;

/** For each alias of those calls, its promoted name. */
export const ALIASES: Readonly<Record<string, string | undefined>> = aliases;
