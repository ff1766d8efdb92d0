// Comparing the callers of two findings from builds that may be optimised differently.
import { isSameName } from "./function-names";
import { ANY_CALLERS, UNKNOWN_FUNCTION } from "./identity";

export type Callers = readonly string[];

/** Deep stacks are cut off, each at another place. So many like callers settle it. */
export const CONVINCING_CALLERS = 8;

export const isOpenEnded = (callers: Callers = []): boolean => callers.at(-1) === ANY_CALLERS;
export const named = (callers: Callers): Callers =>
  isOpenEnded(callers) ? callers.slice(0, -1) : callers;

export function splitCaller(caller: string): [name: string, file: string | undefined] {
  const at = caller.endsWith(")") ? caller.indexOf(" (") : -1;
  return at < 0 ? [caller, undefined] : [caller.slice(0, at), caller.slice(at + 2, -1)];
}

function isSameCaller(one: string, other: string): boolean {
  if (one === other) return true;
  const [[name, file], [otherName, otherFile]] = [splitCaller(one), splitCaller(other)];
  if (file !== undefined && otherFile !== undefined && file !== otherFile) return false;
  return [name, otherName].includes(UNKNOWN_FUNCTION) || isSameName(name, otherName);
}

function liesWithin(fewer: Callers, more: Callers): boolean {
  let found = 0;
  for (const caller of more) {
    const next = fewer[found];
    if (next !== undefined && isSameCaller(next, caller)) found++;
  }
  if (found === fewer.length) return true;
  // If it has the other's outermost caller, then what it lacks was not cut off.
  const outermost = fewer.at(-1) ?? "";
  return found >= CONVINCING_CALLERS && !more.includes(outermost);
}

/** A function that ends in a call leaves no frame once it is optimised, so either may lack some. */
export const mayBeSameCallers = (one: Callers, other: Callers): boolean =>
  liesWithin(named(one), named(other)) || liesWithin(named(other), named(one));

export const beginsWith = (callers: Callers, first: Callers): boolean =>
  first.every((caller, index) => {
    const present = callers[index];
    return present !== undefined && isSameCaller(caller, present);
  });

/** Without optimisation, only the outer ones can be missing. */
export const areSameCallers = (one: Callers, other: Callers): boolean =>
  beginsWith(named(one), named(other)) || beginsWith(named(other), named(one));
