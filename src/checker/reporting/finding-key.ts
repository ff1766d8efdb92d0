// When two violations are the same finding, as far as that shows before they have source lines.
import { addressesOf } from "../../engine/sample";
import { creationOf } from "../../findings/identity";
import type { Accusation, Offence } from "./finding";

export interface FindingKey {
  readonly id: string;
  readonly exact: string;
  /** The same for stacks that pass through the same callers in another order. */
  readonly unordered: () => string;
}

const sortCallers = ([line = 0, ...callers]: number[]): number[] => [line, ...callers.sort()];

export function keyOf(violation: Accusation, { site, stack }: Offence): FindingKey {
  const { id, rule, severity, message } = violation;
  // Findings about the setup have no stack, and differ only in their text.
  const text = stack === undefined && site.number === 0 ? message : "";
  const creation = creationOf(violation)?.call;
  const mistake = `${id} ${rule} ${severity} ${site.command} ${creation?.command} ${text}`;
  const stacks = [{ stack, address: site.address }, creation ?? []].flat().map(addressesOf);
  return {
    id,
    exact: `${mistake} ${stacks.join(" ")}`,
    unordered: () => `${mistake} ${stacks.map(sortCallers).join(" ")}`,
  };
}
