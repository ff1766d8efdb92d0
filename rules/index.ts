import type { Rule } from "../src";
import poolKeepsGrowing from "./advice/pool-keeps-growing";
import poolPerFrame from "./advice/pool-per-frame";
import transientFlagAdvice from "./advice/transient-flag-advice";
import unusedResetFlag from "./advice/unused-reset-flag";
import badHandle from "./arguments/bad-handle";
import badPointer from "./arguments/bad-pointer";
import badStructureChain from "./arguments/bad-structure-chain";
import incompleteAllocator from "./arguments/incomplete-allocator";
import pastLimit from "./arguments/past-limit";
import undefinedValue from "./arguments/undefined-value";
import wrongStructureType from "./arguments/wrong-structure-type";
import zeroCount from "./arguments/zero-count";
import beginWhilePending from "./buffer/begin-while-pending";
import beginWhileRecording from "./buffer/begin-while-recording";
import inheritedQueryNeedsFeature from "./buffer/inherited-query-needs-feature";
import oneTimeAndSimultaneous from "./buffer/one-time-and-simultaneous";
import preciseQueryNotAllowed from "./buffer/precise-query-not-allowed";
import renderPassNeedsGraphics from "./buffer/render-pass-needs-graphics";
import resetNeedsPoolFlag from "./buffer/reset-needs-pool-flag";
import resetWhilePending from "./buffer/reset-while-pending";
import deviceWithoutQueues from "./create/device-without-queues";
import engineListedTwice from "./create/engine-listed-twice";
import engineNeedsFeature from "./create/engine-needs-feature";
import engineNotOffered from "./create/engine-not-offered";
import enginesNeedDataGraphFamily from "./create/engines-need-data-graph-family";
import familyNeedsForeignEngine from "./create/family-needs-foreign-engine";
import familyNotOnDevice from "./create/family-not-on-device";
import foreignEngineNotAlone from "./create/foreign-engine-not-alone";
import protectedPoolNeedsFeature from "./create/protected-pool-needs-feature";
import badInheritance from "./inheritance/bad-inheritance";
import queryNotInherited from "./inheritance/query-not-inherited";
import secondaryForOtherPass from "./inheritance/secondary-for-other-pass";
import subpassIsInline from "./inheritance/subpass-is-inline";
import deadObject from "./objects/dead-object";
import objectInUse from "./objects/object-in-use";
import objectOutlivesDevice from "./objects/object-outlives-device";
import setUpdatedInUse from "./objects/set-updated-in-use";
import unusableDescriptor from "./objects/unusable-descriptor";
import allocatorMismatch from "./pool/allocator-mismatch";
import freeFromWrongPool from "./pool/free-from-wrong-pool";
import freeWhilePending from "./pool/free-while-pending";
import poolOutlivesDevice from "./pool/pool-outlives-device";
import poolSharedByThreads from "./pool/pool-shared-by-threads";
import poolStillPending from "./pool/pool-still-pending";
import secondaryNeedsCapableFamily from "./pool/secondary-needs-capable-family";
import commandNeedsPrimary from "./record/command-needs-primary";
import commandNeedsQueueType from "./record/command-needs-queue-type";
import notRecording from "./record/not-recording";
import brokenSuspension from "./scopes/broken-suspension";
import commandOutOfScope from "./scopes/command-out-of-scope";
import queryStillActive from "./scopes/query-still-active";
import renderingNeedsFeature from "./scopes/rendering-needs-feature";
import restrictedCommand from "./scopes/restricted-command";
import scopeAlreadyOpen from "./scopes/scope-already-open";
import scopeLeftOpen from "./scopes/scope-left-open";
import unbalancedLabel from "./scopes/unbalanced-label";
import unmatchedEnd from "./scopes/unmatched-end";
import wrongPassCommand from "./scopes/wrong-pass-command";
import nestingNeedsFeature from "./secondary/nesting-needs-feature";
import nestingTooDeep from "./secondary/nesting-too-deep";
import secondaryNotSimultaneous from "./secondary/secondary-not-simultaneous";
import foreignEngineSemaphore from "./submit/foreign-engine-semaphore";
import notExecutable from "./submit/not-executable";
import protectedSubmitNeedsQueue from "./submit/protected-submit-needs-queue";
import protectionMismatch from "./submit/protection-mismatch";
import queueFamilyMismatch from "./submit/queue-family-mismatch";
import submitWhilePending from "./submit/submit-while-pending";
import wrongLevel from "./submit/wrong-level";
import acquireSignalsNothing from "./sync/acquire-signals-nothing";
import fenceExportWithoutSignal from "./sync/fence-export-without-signal";
import fenceStillPending from "./sync/fence-still-pending";
import fenceStillSignalled from "./sync/fence-still-signalled";
import queueSharedByThreads from "./sync/queue-shared-by-threads";
import semaphoreAlreadySignalled from "./sync/semaphore-already-signalled";
import semaphoreInUse from "./sync/semaphore-in-use";
import timelineLeapsTooFar from "./sync/timeline-leaps-too-far";
import timelineMustRise from "./sync/timeline-must-rise";
import timelineWithoutValue from "./sync/timeline-without-value";
import waitNeverEnds from "./sync/wait-never-ends";
import waitWithoutSignal from "./sync/wait-without-signal";
import wrongSemaphoreType from "./sync/wrong-semaphore-type";

/** In the order in which one call's findings arrive: malformed arguments first. */
export const BUILT_IN_RULES: readonly Rule[] = [
  badPointer,
  badHandle,
  deadObject,
  freeFromWrongPool,
  wrongStructureType,
  badStructureChain,
  undefinedValue,
  zeroCount,
  pastLimit,
  incompleteAllocator,
  allocatorMismatch,
  deviceWithoutQueues,
  familyNotOnDevice,
  protectedPoolNeedsFeature,
  enginesNeedDataGraphFamily,
  engineNotOffered,
  familyNeedsForeignEngine,
  engineNeedsFeature,
  engineListedTwice,
  foreignEngineNotAlone,
  foreignEngineSemaphore,
  secondaryNeedsCapableFamily,
  poolStillPending,
  freeWhilePending,
  resetWhilePending,
  beginWhilePending,
  beginWhileRecording,
  resetNeedsPoolFlag,
  oneTimeAndSimultaneous,
  renderPassNeedsGraphics,
  badInheritance,
  inheritedQueryNeedsFeature,
  preciseQueryNotAllowed,
  notRecording,
  commandNeedsQueueType,
  commandNeedsPrimary,
  commandOutOfScope,
  wrongPassCommand,
  scopeLeftOpen,
  scopeAlreadyOpen,
  unmatchedEnd,
  queryStillActive,
  renderingNeedsFeature,
  restrictedCommand,
  unusableDescriptor,
  wrongLevel,
  notExecutable,
  submitWhilePending,
  secondaryNotSimultaneous,
  queueFamilyMismatch,
  protectionMismatch,
  protectedSubmitNeedsQueue,
  nestingNeedsFeature,
  nestingTooDeep,
  subpassIsInline,
  secondaryForOtherPass,
  queryNotInherited,
  brokenSuspension,
  unbalancedLabel,
  fenceStillSignalled,
  fenceStillPending,
  fenceExportWithoutSignal,
  acquireSignalsNothing,
  wrongSemaphoreType,
  timelineWithoutValue,
  waitWithoutSignal,
  semaphoreAlreadySignalled,
  semaphoreInUse,
  timelineMustRise,
  timelineLeapsTooFar,
  waitNeverEnds,
  objectInUse,
  setUpdatedInUse,
  poolOutlivesDevice,
  objectOutlivesDevice,
  poolSharedByThreads,
  queueSharedByThreads,
  poolKeepsGrowing,
  transientFlagAdvice,
  unusedResetFlag,
  poolPerFrame,
];
