export const KINDS = {
  "a render pass": {
    begin: "begin-pass c pass frame",
    end: "end-pass c",
    pipeline: "painter",
    opener: "vkCmdBeginRenderPass",
    closer: "vkCmdEndRenderPass",
  },
  "dynamic rendering": {
    begin: "begin-rendering c target.view",
    end: "end-rendering c",
    pipeline: "brush",
    opener: "vkCmdBeginRendering",
    closer: "vkCmdEndRendering",
  },
};
