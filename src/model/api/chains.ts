// Following suspended passes and open labels from one recording to the next.
import type { Chain, RegionKind } from "./scopes";
import type { CallSite } from "./sites";
import type { CommandBuffer } from "./views";

/** `index` is that of the recording at which the mistake shows. */
export type ChainFault = { readonly index: number } & (
  | { readonly kind: "never resumed"; readonly suspension: CallSite }
  | { readonly kind: "never suspended"; readonly resume: CallSite }
  | { readonly kind: "interrupted"; readonly suspension: CallSite; readonly work: CallSite }
);

const UNKNOWN: Chain = {
  isBroken: true,
  resume: undefined,
  work: undefined,
  strayResume: undefined,
  suspension: undefined,
};

/** One that cannot run has a finding of its own. */
export function chainOf(buffer: CommandBuffer | undefined): Chain {
  const canRun = buffer?.state === "executable" || buffer?.state === "pending";
  return canRun && buffer.scopes.areKnown ? buffer.scopes.chain : UNKNOWN;
}

/** The first mistake in recordings that run in a row, as one batch. */
export function firstChainFault(chains: readonly Chain[]): ChainFault | undefined {
  if (chains.some(({ isBroken }) => isBroken)) return undefined;
  let suspended: { suspension: CallSite; index: number } | undefined;
  for (const [index, { resume, work, strayResume, suspension }] of chains.entries()) {
    if (suspended && work) {
      const isResumed = chains.slice(index).some((later) => later.resume ?? later.strayResume);
      return isResumed
        ? { kind: "interrupted", suspension: suspended.suspension, work, index }
        : { kind: "never resumed", ...suspended };
    }
    const unmatched = (suspended ? undefined : resume) ?? strayResume;
    if (unmatched) return { kind: "never suspended", resume: unmatched, index };
    if (resume ?? suspension) suspended = suspension && { suspension, index };
  }
  return suspended && { kind: "never resumed", ...suspended };
}

/** In secondaries that `parent` is to execute. What lies before and after them is judged at the submit. */
export function interruptionIn(
  parent: CommandBuffer,
  secondaries: readonly (CommandBuffer | undefined)[],
): (ChainFault & { readonly kind: "interrupted" }) | undefined {
  const { areKnown, pass, chain } = parent.scopes;
  const chains = secondaries.map(chainOf);
  if (!areKnown || pass || chain.isBroken || chains.some(({ isBroken }) => isBroken))
    return undefined;
  let { suspension } = chain;
  for (const [index, next] of chains.entries()) {
    if (suspension && next.work) return { kind: "interrupted", suspension, work: next.work, index };
    if (next.resume ?? next.suspension) suspension = next.suspension;
  }
  return undefined;
}

export interface UnmatchedEnd {
  readonly kind: RegionKind;
  readonly buffer: CommandBuffer;
  /** Undefined if there are too many to remember. */
  readonly end: CallSite | undefined;
}

export const REGION_KINDS: readonly RegionKind[] = ["label", "marker"];

/**
 * Runs the buffers on a queue that has `open` regions, and updates those counts. A count is infinite
 * once it cannot be known.
 */
export function passRegions(
  open: Record<RegionKind, number>,
  buffers: Iterable<CommandBuffer | undefined>,
): UnmatchedEnd[] {
  const faults: UnmatchedEnd[] = [];
  for (const buffer of buffers) {
    if (!buffer?.scopes.areKnown || buffer.state === "initial" || buffer.state === "recording") {
      open.label = open.marker = Infinity;
      continue;
    }
    const { label, marker } = buffer.scopes.regions;
    if (label.openCount + label.unmatchedCount + marker.openCount + marker.unmatchedCount === 0)
      continue;
    for (const kind of REGION_KINDS) {
      const { openCount, unmatchedCount, unmatchedEnds } = buffer.scopes.regions[kind];
      if (unmatchedCount > open[kind])
        faults.push({ kind, buffer, end: unmatchedEnds[open[kind]] });
      open[kind] = Math.max(0, open[kind] - unmatchedCount) + openCount;
    }
  }
  return faults;
}
