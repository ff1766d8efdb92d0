export const NOTHING_TO_EXPORT = "=> VkSemaphoreGetFdInfoKHR-handleType-03254";
export const UNSUBMITTED_FENCE = "=> VkFenceGetFdInfoKHR-handleType-01454";
export const EXPORT_TO_WINDOWS = { semaphore: 1000078001, fence: 1000114001 };
