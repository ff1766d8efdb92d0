/**
 * The calls for which a rule can have a handler with no more than their name here, as it can for every
 * `vkCmd*` command. The build generates the rest: the entry point, if no row gives one, and the type of
 * what the handler gets. They cost a round trip only while some rule has such a handler.
 */
export const OPT_IN_CALLS: readonly string[] = [
  "vkWaitForFences",
  "vkQueueWaitIdle",
  "vkDeviceWaitIdle",
];
