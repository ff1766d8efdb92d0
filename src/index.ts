// The package's public interface: what a rule, and a test of a rule, need.
export { defineRule } from "./engine/rule";
export type {
  Handlers,
  Problem,
  Related,
  Report,
  Rule,
  RuleDefinition,
  Severity,
} from "./engine/rule";
export type { Violation } from "./engine/engine";
export { checkRule, type DeviceOptions, type SimulatedDevice } from "./testing/simulation";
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
export { BindingFlag, Level, PoolFlag, QueueFlag, UsageFlag } from "./vulkan/constants";
