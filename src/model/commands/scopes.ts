// The scopes of one recording. Like lifecycle.ts, this also runs for commands that were reported and
// let through, and then takes the state in which what follows is least likely to be blamed.
import { RenderingFlag, TileShadingFlag } from "../../vulkan/constants";
import type { CommandClass } from "../../vulkan/recorded-command";
import type { InnerKind } from "../../vulkan/scope-commands";
import { PLACEMENTS, areAlike, fits, innerScope } from "../api/placement";
import type {
  Chain,
  ClosedScope,
  InheritedQueries,
  InnerScope,
  PassScope,
  Placement,
  RegionKind,
  Scope,
  Scopes,
} from "../api/scopes";
import type { CallSite } from "../api/views";
import { noteLimitReached } from "../basics/limits";
import { TrackedBalance } from "./regions";

/** Once a recording has had as many active at once, the shim asks about each command on a query. */
export const QUERIES_IN_SHIM = 16;
/** Of different types or indices. No device has a quarter as many. */
const MOST_ACTIVE_QUERIES = 64;
const REMEMBERED_CLOSED = 6;
const NONE: never[] = [];
/** If these are left open, that is reported, or the specification is silent. */
const ENDED_BY_SUBPASS: readonly InnerKind[] = ["transform feedback"];
const ENDED_BY_PASS: readonly InnerKind[] = [...ENDED_BY_SUBPASS, "per-tile execution"];
const NOTHING_MISPLACED = {};
const NO_REGIONS = { label: new TrackedBalance(), marker: new TrackedBalance() };

type Slot = NonNullable<InnerScope["slot"]>;

const keyOf = ({ pool, number }: Slot): string => `${pool} ${number}`;
const startsPerTile = ({ tileShading = 0 }: PassScope): boolean =>
  (tileShading & TileShadingFlag.PerTile) !== 0;

export class TrackedScopes implements Scopes, Chain {
  areKnown = true;
  pass: PassScope | undefined = undefined;
  inner: readonly InnerScope[] = NONE;
  closed: ClosedScope[] = NONE;
  misplaced: Scopes["misplaced"] = NOTHING_MISPLACED;
  forgiven: readonly InnerKind[] = NONE;
  continues: PassScope | undefined = undefined;
  inheritedQueries: InheritedQueries | undefined = undefined;
  begunQueryTypes: readonly number[] = NONE;
  regions = NO_REGIONS;
  /** The begin of a pass inside another, whose second end is to come. */
  nestedBy: CallSite | undefined = undefined;
  /** Queries that were left active and reported, once there are too many for `inner`. They may still be ended. */
  private abandoned: Map<string, InnerScope> | undefined = undefined;

  isBroken = false;
  resume: CallSite | undefined = undefined;
  work: CallSite | undefined = undefined;
  strayResume: CallSite | undefined = undefined;
  suspension: CallSite | undefined = undefined;
  /** It becomes `work` only in a call that has a key, since the shim tells of it without one. */
  firstAction: CallSite | undefined = undefined;

  get chain(): Chain {
    return this;
  }

  get isSuspended(): boolean {
    return this.suspension !== undefined;
  }

  get open(): Scope[] {
    const { pass, inner, regions } = this;
    return [...(pass ? [pass] : []), ...inner, ...regions.label.open, ...regions.marker.open].sort(
      (a, b) => a.openedBy.number - b.openedBy.number,
    );
  }

  balanceOf(kind: RegionKind): TrackedBalance {
    if (this.regions === NO_REGIONS)
      this.regions = { label: new TrackedBalance(), marker: new TrackedBalance() };
    return this.regions[kind];
  }

  queryIn(wanted: Slot): InnerScope | undefined {
    return (
      this.inner.find(({ slot }) => slot?.pool === wanted.pool && slot.number === wanted.number) ??
      this.abandoned?.get(keyOf(wanted))
    );
  }

  /** A command that fits shows that a mistake before it was a single one. */
  noteCommand(command: CommandClass, call: CallSite): void {
    for (const placement of PLACEMENTS) {
      const doesFit = fits(this, command, placement);
      if (doesFit === true) this.blame(placement, undefined);
      else if (doesFit === false) this.blame(placement, this.misplaced[placement] ?? call);
    }
    this.isBroken ||= this.misplaced.suspended !== undefined;
  }

  continuePass(pass: PassScope): void {
    this.pass = this.continues = pass;
    if (!startsPerTile(pass)) return;
    const kind = "per-tile execution";
    const scope = { kind, label: kind, openedBy: pass.openedBy } as const;
    this.beginInner({ ...scope, query: undefined, slot: undefined }, undefined);
  }

  beginPass(pass: PassScope): void {
    const nestedBy = this.pass && (this.misplaced.renderpass ?? pass.openedBy);
    if (this.pass) this.endPass(pass.openedBy);
    const resumes = ((pass.rendering?.flags ?? 0) & RenderingFlag.Resuming) !== 0;
    if (resumes) this.noteResume(pass.openedBy);
    else this.noteWork(pass.openedBy);
    this.pass = pass;
    this.nestedBy = nestedBy;
    this.blame("renderpass", undefined);
    this.blame("suspended", undefined);
  }

  nextSubpass(takesSecondaries: boolean, call: CallSite): void {
    const { pass } = this;
    if (!pass || pass.isInherited || pass.kind === "rendering") return;
    const subpass = Math.min(pass.subpass + 1, (pass.shape?.subpasses.length ?? Infinity) - 1);
    this.pass = { ...pass, subpass, takesSecondaries, subpassOpenedBy: call };
    this.leaveSubpass("goes on");
  }

  endPass(call: CallSite): void {
    const { pass } = this;
    if (pass?.isInherited) return;
    this.blame("renderpass", this.nestedBy);
    this.pass = this.nestedBy = undefined;
    if (!pass) return;
    this.remember(pass, call);
    const suspends = ((pass.rendering?.flags ?? 0) & RenderingFlag.Suspending) !== 0;
    this.leaveSubpass(suspends ? "suspends" : "ends");
    if (suspends) this.suspension = pass.openedBy;
  }

  /** `earlier` is the same scope, if it is open already. */
  beginInner(scope: Omit<InnerScope, "place">, earlier: InnerScope | undefined): void {
    const { kind, query } = scope;
    if (kind === "video coding") this.blame("videocoding", undefined);
    this.forgive(kind, earlier !== undefined);
    const begun = { ...scope, place: this.pass ? "this subpass" : "outside" } as const;
    if (query && !earlier)
      this.inner = this.inner.map((open) =>
        areAlike(open.query, query) ? { ...open, place: "reported" } : open,
      );
    if (earlier && !this.reclaim(earlier))
      this.inner = this.inner.map((each) => (each === earlier ? begun : each));
    else if (!query || this.makeRoomForQuery()) this.inner = [...this.inner, begun];
    if (this.inheritedQueries && query?.type !== undefined) this.noteQueryTypes([query.type]);
  }

  endInner(kind: InnerKind, scope: InnerScope | undefined, call: CallSite): void {
    if (kind === "video coding") this.blame("videocoding", undefined);
    if (!scope) {
      this.forgive(kind, false);
      return;
    }
    if (!this.reclaim(scope)) this.inner = this.inner.filter((other) => other !== scope);
    this.remember(scope, call);
  }

  execute(secondary: Scopes, chain: Chain, call: CallSite): void {
    if (this.inheritedQueries) this.noteQueryTypes(secondary.begunQueryTypes);
    if (this.pass?.tileShading && !secondary.areKnown) this.areKnown = false;
    if (this.pass) return;
    if (secondary.continues) this.blame("renderpass", this.misplaced.renderpass ?? call);
    this.isBroken ||= chain.isBroken;
    if (chain.resume) this.noteResume(chain.resume);
    else if (chain.work) this.noteWork(chain.work);
    this.strayResume ??= chain.strayResume;
    this.suspension = chain.suspension ?? this.suspension;
  }

  /** What is left open has been reported, or is a secondary's to keep. */
  finish(): void {
    this.isBroken ||= this.pass !== undefined && !this.pass.isInherited;
    if (!this.resume) this.work ??= this.firstAction;
    // The specification does not say what a secondary that switches per-tile execution leaves behind.
    const isPerTile = innerScope(this, "per-tile execution") !== undefined;
    if (this.continues && isPerTile !== startsPerTile(this.continues)) this.areKnown = false;
    // A secondary that draws outside a pass may only lack the flag, which shows again at its execution.
    const renderpass = this.inheritedQueries && !this.pass ? this.misplaced.renderpass : undefined;
    this.misplaced = renderpass ? { renderpass } : NOTHING_MISPLACED;
    this.pass = this.nestedBy = undefined;
    this.inner = this.forgiven = NONE;
    this.abandoned = undefined;
  }

  /** Keeps `inner` short, which every call on the buffer reads. False if that cannot be done. */
  private makeRoomForQuery(): boolean {
    const queries = this.inner.filter(({ query }) => query);
    if (queries.length < QUERIES_IN_SHIM) return true;
    const reported = queries.filter(({ place }) => place === "reported");
    if (queries.length - reported.length >= MOST_ACTIVE_QUERIES) {
      noteLimitReached(`a recording has more than ${MOST_ACTIVE_QUERIES} active queries`);
      return (this.areKnown = false);
    }
    this.abandoned ??= new Map();
    for (const scope of reported) if (scope.slot) this.abandoned.set(keyOf(scope.slot), scope);
    this.inner = this.inner.filter((scope) => !reported.includes(scope));
    return true;
  }

  /** Whether it was among the abandoned. */
  private reclaim({ slot }: InnerScope): boolean {
    return slot !== undefined && this.abandoned?.delete(keyOf(slot)) === true;
  }

  private noteWork(call: CallSite): void {
    this.isBroken ||= this.isSuspended;
    this.suspension = undefined;
    if (!this.resume) this.work ??= this.firstAction ?? call;
  }

  private noteResume(call: CallSite): void {
    if (!this.resume) this.work ??= this.firstAction;
    if (this.suspension) this.suspension = undefined;
    else if (this.work ?? this.resume) this.strayResume ??= call;
    else this.resume = call;
  }

  private noteQueryTypes(types: readonly number[]): void {
    if (types.length > 0)
      this.begunQueryTypes = [...new Set([...this.begunQueryTypes, ...types])].sort();
  }

  private leaveSubpass(pass: "goes on" | "suspends" | "ends"): void {
    if (this.inner.length === 0) return;
    const ending = pass === "goes on" ? ENDED_BY_SUBPASS : ENDED_BY_PASS;
    for (const kind of ending) if (innerScope(this, kind)) this.forgive(kind, true);
    this.inner = this.inner
      .filter(({ kind }) => !ending.includes(kind) && kind !== "custom resolve")
      .map((scope) => {
        if (scope.place === "outside" || scope.place === "reported") return scope;
        if (pass !== "goes on" && scope.query) return { ...scope, place: "reported" };
        // The specification does not say whether a resumed pass is the same subpass.
        return { ...scope, place: pass === "suspends" ? "suspended pass" : "earlier subpass" };
      });
  }

  private blame(placement: Placement, call: CallSite | undefined): void {
    if (this.misplaced[placement] !== call)
      this.misplaced = { ...this.misplaced, [placement]: call };
  }

  private forgive(kind: InnerKind, isForgiven: boolean): void {
    if (this.forgiven.includes(kind) === isForgiven) return;
    this.forgiven = isForgiven
      ? [...this.forgiven, kind].sort()
      : this.forgiven.filter((other) => other !== kind);
  }

  private remember(scope: Scope, closedBy: CallSite): void {
    if (this.closed === NONE) this.closed = [];
    if (this.closed.push({ scope, closedBy }) > REMEMBERED_CLOSED) this.closed.shift();
  }
}
