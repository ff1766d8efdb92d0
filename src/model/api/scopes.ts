// The scopes of a recording, as rules see them. Each `…State` is the part of a scope that is plain data,
// without sites or handles, and so may go into a state id.
import type { InnerKind, PassKind } from "../../vulkan/scope-commands";
import type { CallSite } from "./sites";

export type RegionKind = "label" | "marker";
export type ScopeKind = PassKind | InnerKind | RegionKind;

export interface Scope {
  readonly kind: ScopeKind;
  /** For messages, such as `query 3 of query pool "occlusion"`. */
  readonly label: string;
  /** For an inherited pass, the vkBeginCommandBuffer. */
  readonly openedBy: CallSite;
}

export interface ClosedScope {
  readonly scope: Scope;
  readonly closedBy: CallSite;
}

/** A member is undefined if it cannot be known, or need not match. */
export interface Attachment {
  readonly format: number | undefined;
  readonly samples: number | undefined;
  /** The rest are for a render pass object. */
  readonly flags?: number;
  readonly externalFormat?: string;
}

/** In each of these lists, and for each single one, undefined stands for no attachment. */
export interface Subpass {
  readonly flags: number;
  readonly viewMask: number;
  readonly inputs: readonly (Attachment | undefined)[];
  readonly colors: readonly (Attachment | undefined)[];
  readonly resolves: readonly (Attachment | undefined)[];
  readonly depthStencil: Attachment | undefined;
  readonly bindPoint: number;
  readonly depthStencilResolve: Attachment | undefined;
  /** 0 for an aspect that is not resolved. */
  readonly depthResolveMode: number;
  readonly stencilResolveMode: number;
  readonly shadingRate: Attachment | undefined;
  /** Such as "16x16". */
  readonly shadingRateTexelSize: string | undefined;
  /** For multisampled rendering to single-sampled images, and otherwise 0. */
  readonly renderedSamples: number;
  readonly dependsOnItself: boolean;
}

/** What two render pass objects must share to be compatible, as far as vkpool compares them. */
export interface RenderPassShape {
  readonly subpasses: readonly Subpass[];
  /** Each in words. */
  readonly dependencies: readonly string[];
  readonly flags: number;
  /** In ascending order. */
  readonly correlatedViewMasks: readonly number[];
  readonly densityMap: Attachment | undefined;
  /** `VkTileShadingRenderPassFlagsQCOM`. */
  readonly tileShading: number;
  readonly tileApronSize: string;
}

/** From a `VkRenderingInfo`, or from the `VkCommandBufferInheritanceRenderingInfo` that mirrors one. */
export interface Rendering {
  readonly flags: number;
  readonly viewMask: number;
  readonly colorCount: number;
  readonly colors: readonly (Attachment | undefined)[];
  readonly depth: Attachment | undefined;
  readonly stencil: Attachment | undefined;
}

export interface PassState {
  readonly kind: PassKind;
  /** The buffer is a secondary that continues it. */
  readonly isInherited: boolean;
  readonly subpass: number;
  /** Whether this subpass may execute secondaries. */
  readonly takesSecondaries: boolean;
  /** `VkTileShadingRenderPassFlagsQCOM`, if known. For an inherited pass, as the secondary gives them. */
  readonly tileShading: number | undefined;
  /** By its kind, unless a mistake or a twin hides it. */
  readonly shape: RenderPassShape | undefined;
  readonly rendering: Rendering | undefined;
}

export interface PassScope extends Scope, PassState {
  readonly kind: PassKind;
  readonly subpassOpenedBy: CallSite;
  readonly renderPassCreatedBy: CallSite | undefined;
  /** 0 if it has none, or a secondary does not say. */
  readonly framebuffer: bigint;
  readonly framebufferLabel: string;
}

export interface QueryState {
  /** A `VkQueryType`, unless the pool is unknown. */
  readonly type: number | undefined;
  readonly index: number;
  readonly flags: number;
  readonly statistics: number;
}

export interface InnerState {
  readonly kind: InnerKind;
  /** Where it was opened. "reported" once it has outlived its pass or met its like, which is the mistake. */
  readonly place: "outside" | "this subpass" | "earlier subpass" | "suspended pass" | "reported";
  readonly query: QueryState | undefined;
}

/** Any scope but a pass, a label or a marker. */
export interface InnerScope extends Scope, InnerState {
  readonly kind: InnerKind;
  /** For a query: its pool's handle, and its number there. */
  readonly slot: { readonly pool: bigint; readonly number: number } | undefined;
}

/** The three things that the registry says about where a command may stand, by their VUIDs' endings. */
export type Placement = "renderpass" | "videocoding" | "suspended";

export interface InheritedQueries {
  readonly occlusionQueryEnable: boolean;
  readonly queryFlags: number;
  readonly pipelineStatistics: number;
}

export interface ScopesState {
  /** False after a mistake or past a limit, when no rule may rely on the rest. */
  readonly areKnown: boolean;
  readonly pass: PassState | undefined;
  readonly inner: readonly InnerState[];
  /** A pass is suspended, and not yet resumed. */
  readonly isSuspended: boolean;
  /** A command stood where it may not, and was let through. Those like it are the same mistake. */
  readonly misplaced: Readonly<Partial<Record<Placement, unknown>>>;
  /** A mistake leaves it unclear whether one of these is open, so its next end is not doubted. */
  readonly forgiven: readonly InnerKind[];
  /** The rest are for a secondary, and outlast its end. */
  readonly continues: PassState | undefined;
  readonly inheritedQueries: InheritedQueries | undefined;
  readonly begunQueryTypes: readonly number[];
}

/** Of the labels, or the markers, in one recording. */
export interface Balance {
  readonly openCount: number;
  /** The outermost of those. */
  readonly open: readonly Scope[];
  /** How many ends close what was opened before the recording. */
  readonly unmatchedCount: number;
  /** The first of those. */
  readonly unmatchedEnds: readonly CallSite[];
}

/** What a recording means for a pass that is suspended before it, or resumed after it. */
export interface Chain {
  /** A mistake in it has been reported, so it fits anywhere. */
  readonly isBroken: boolean;
  /** It begins by resuming a pass. */
  readonly resume: CallSite | undefined;
  /** Or else it begins with this action, synchronisation command or pass. */
  readonly work: CallSite | undefined;
  /** A later resume, with no suspended pass just before it. */
  readonly strayResume: CallSite | undefined;
  /** The begin of the pass that it leaves suspended. */
  readonly suspension: CallSite | undefined;
}

export interface Scopes extends ScopesState {
  /** All that are open, outermost first. */
  readonly open: readonly Scope[];
  /** The last few, oldest first, without labels and markers. */
  readonly closed: readonly ClosedScope[];
  readonly pass: PassScope | undefined;
  readonly inner: readonly InnerScope[];
  readonly misplaced: Readonly<Partial<Record<Placement, CallSite>>>;
  readonly continues: PassScope | undefined;
  readonly regions: Readonly<Record<RegionKind, Balance>>;
  readonly chain: Chain;
}
