import type { Rule } from "../src/engine/rule";
import allocatorMismatch from "./allocator-mismatch";
import badHandle from "./bad-handle";
import badPointer from "./bad-pointer";
import badStructureChain from "./bad-structure-chain";
import beginWhilePending from "./begin-while-pending";
import beginWhileRecording from "./begin-while-recording";
import commandNeedsPrimary from "./command-needs-primary";
import commandNeedsQueueType from "./command-needs-queue-type";
import deviceWithoutQueues from "./device-without-queues";
import engineListedTwice from "./engine-listed-twice";
import engineNeedsFeature from "./engine-needs-feature";
import engineNotOffered from "./engine-not-offered";
import enginesNeedDataGraphFamily from "./engines-need-data-graph-family";
import familyNeedsForeignEngine from "./family-needs-foreign-engine";
import familyNotOnDevice from "./family-not-on-device";
import fenceStillPending from "./fence-still-pending";
import fenceStillSignalled from "./fence-still-signalled";
import foreignEngineNotAlone from "./foreign-engine-not-alone";
import foreignEngineSemaphore from "./foreign-engine-semaphore";
import freeFromWrongPool from "./free-from-wrong-pool";
import freeWhilePending from "./free-while-pending";
import incompleteAllocator from "./incomplete-allocator";
import inheritedQueryNeedsFeature from "./inherited-query-needs-feature";
import nestingNeedsFeature from "./nesting-needs-feature";
import nestingTooDeep from "./nesting-too-deep";
import notExecutable from "./not-executable";
import notRecording from "./not-recording";
import oneTimeAndSimultaneous from "./one-time-and-simultaneous";
import pastLimit from "./past-limit";
import poolKeepsGrowing from "./pool-keeps-growing";
import poolOutlivesDevice from "./pool-outlives-device";
import poolPerFrame from "./pool-per-frame";
import poolSharedByThreads from "./pool-shared-by-threads";
import poolStillPending from "./pool-still-pending";
import preciseQueryNotAllowed from "./precise-query-not-allowed";
import protectedPoolNeedsFeature from "./protected-pool-needs-feature";
import protectedSubmitNeedsQueue from "./protected-submit-needs-queue";
import protectionMismatch from "./protection-mismatch";
import queueFamilyMismatch from "./queue-family-mismatch";
import renderPassNeedsGraphics from "./render-pass-needs-graphics";
import resetNeedsPoolFlag from "./reset-needs-pool-flag";
import resetWhilePending from "./reset-while-pending";
import secondaryNeedsCapableFamily from "./secondary-needs-capable-family";
import secondaryNotSimultaneous from "./secondary-not-simultaneous";
import submitWhilePending from "./submit-while-pending";
import transientFlagAdvice from "./transient-flag-advice";
import undefinedValue from "./undefined-value";
import unusedResetFlag from "./unused-reset-flag";
import wrongLevel from "./wrong-level";
import wrongStructureType from "./wrong-structure-type";
import zeroCount from "./zero-count";

/** In the order in which one call's findings arrive: malformed arguments first. */
export const BUILT_IN_RULES: readonly Rule[] = [
  badPointer,
  badHandle,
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
  inheritedQueryNeedsFeature,
  preciseQueryNotAllowed,
  notRecording,
  commandNeedsQueueType,
  commandNeedsPrimary,
  wrongLevel,
  notExecutable,
  submitWhilePending,
  secondaryNotSimultaneous,
  queueFamilyMismatch,
  protectionMismatch,
  protectedSubmitNeedsQueue,
  nestingNeedsFeature,
  nestingTooDeep,
  fenceStillSignalled,
  fenceStillPending,
  poolOutlivesDevice,
  poolSharedByThreads,
  poolKeepsGrowing,
  transientFlagAdvice,
  unusedResetFlag,
  poolPerFrame,
];
