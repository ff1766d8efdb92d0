// The package's public interface. The built-in rules in rules/ import nothing else.

// Writing a rule.
export { defineRule } from "./engine/rule";
export type {
  Handlers,
  Preconditions,
  Problem,
  Related,
  Report,
  Rule,
  RuleDefinition,
  Severity,
} from "./engine/rule";

// What a handler is given.
export type {
  AllocateInfo,
  Allocator,
  BadHandle,
  BadPointer,
  Batch,
  BeginInfo,
  Call,
  CallEvent,
  ChainLink,
  Continuation,
  DeadHandle,
  DescriptorUpdate,
  InheritanceInfo,
  PoolCreateInfo,
  PresentedImage,
  ScopeChange,
  SemaphoreOperation,
  Structure,
  UnpushedDescriptor,
  UnusableDescriptor,
} from "./model/api/calls";
export type * from "./model/api/scopes";
export type * from "./model/api/views";
export { MOST_PENDING_HOLDS } from "./model/api/views";
export type { RecordedCommand } from "./vulkan/recorded-command";

// What a precondition is given.
export type { BufferFacts, DeviceFacts, FenceFacts, PoolFacts, QueueFacts } from "./engine/facts";
export type { CacheKey, ContinuationFacts, KeyFlags, StructureFacts } from "./engine/key";
export type { CommandClass } from "./vulkan/recorded-command";

// Vulkan's values.
export {
  BindingFlag,
  EngineType,
  Level,
  PoolFlag,
  QueryControlFlag,
  QueryType,
  QueueCreateFlag,
  QueueFlag,
  RenderingFlag,
  StructureType,
  TileShadingFlag,
  UsageFlag,
} from "./vulkan/constants";

// Helpers, and the types that they take and return.
export * as analysis from "./public/analysis";
export * as registry from "./public/registry";
export * as wording from "./public/wording";
export type { ChainFault } from "./model/api/chains";
export type { SemaphoreEvent, SemaphoreFault } from "./model/api/semaphores";
export type { ChainHead, EnumName } from "./vulkan/registry";
export type { Situation } from "./vulkan/restrictions";

// Testing a rule.
export type { Violation } from "./engine/engine";
export { checkRule } from "./testing/simulation";
export type {
  DeviceOptions,
  SemaphoreValue,
  SimulatedDevice,
  SubmitOptions,
} from "./testing/simulated-device";
export type { OptInCall, OptInEvent } from "./model/api/opt-in";
