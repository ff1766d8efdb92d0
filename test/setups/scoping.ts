// What the scenarios about scopes share.
import { images, recording } from "./holding";

/**
 * Primaries `a`, `b` and `c`, and secondaries `s`, `t` and `u`. The render pass `pass` has one subpass and
 * `twice` has two. `painter` draws in the first, and `brush` in dynamic rendering.
 */
export const stage = (...features: string[]) => `
  device d features=${["dynamicRendering", "conditionalRendering", "pipelineStatisticsQuery", ...features].join()}
  queue q
  pool p flags=reset
  allocate p a,b,c,first named
  allocate p s,t,u level=secondary named
  buffer x,y predicate
  ${images("target")}
  render-pass pass named
  framebuffer frame pass target.view named
  render-pass twice subpasses=2 named
  framebuffer frame2 twice target.view named
  pipeline-layout layout -
  shader vs vertex
  shader fs fragment
  pipeline painter vs,fs layout=layout pass=pass
  pipeline brush vs,fs layout=layout
  query-pool seen type=occlusion named
  query-pool seen2 type=occlusion named
  query-pool counted type=statistics statistics=3 named`;

/** Options of a secondary's begin. */
export const FOR_RENDERING = "flags=continue inheritanceChain=rendering formats=rgba";

export const rendering = (buffer: string, flags = "0", commands = "") => `
  begin-rendering ${buffer} target.view flags=${flags}
  ${commands}
  end-rendering ${buffer}`;

/** A whole recording that holds one empty pass. */
export const onlyRendering = (buffer: string, flags = "0") =>
  recording(rendering(buffer, flags), buffer);

export const SUBMIT_C = `
  end c
  submit q c
  idle q`;

export const executing = (ending: string) => `vkCmdExecuteCommands-${ending}`;

export const NO_PASS = "vkCmdDraw-renderpass";
export const COPY_IN_PASS = "vkCmdCopyBuffer-renderpass";
export const PASS_LEFT_OPEN = "vkEndCommandBuffer-commandBuffer-00060";
export const QUERY_LEFT_OPEN = "vkEndCommandBuffer-commandBuffer-00061";
export const STRAY_LABEL_END = "vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912";
export const NEVER_RESUMED = "VkSubmitInfo-pCommandBuffers-06014";
export const NEVER_SUSPENDED = "VkSubmitInfo-pCommandBuffers-06193";
