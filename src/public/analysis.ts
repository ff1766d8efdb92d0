// Public as `analysis`: questions about a call that the model also asks, and so answers in one place.
export { semaphoreFaults } from "../engine/semaphore-faults";
export { disturbsHolders } from "../model/api/calls";
export {
  REGION_KINDS,
  chainOf,
  firstChainFault,
  interruptionIn,
  passRegions,
} from "../model/api/chains";
export {
  PLACEMENTS,
  areAlike,
  fits,
  hasOtherFramebuffer,
  innerScope,
} from "../model/api/placement";
export { allSecondaries } from "../model/api/secondaries";
