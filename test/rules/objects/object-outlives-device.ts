import { after, forEach, type Suite } from "../../harness/suite";

const LEAK = "destroy d => vkDestroyDevice-device-05137";

/** Each makes `x`, and leaves nothing else alive. */
const KINDS = {
  memory: "memory x named",
  buffer: "buffer x unbound named",
  image: "image x unbound named",
  "buffer view": "buffer b\nview x b named\ndestroy b\ndestroy b.memory",
  "image view": "image m\nview x m named\ndestroy m\ndestroy m.memory",
  sampler: "sampler x named",
  fence: "fence x named",
  semaphore: "semaphore x named",
  event: "event x named",
  "query pool": "query-pool x named",
  "set layout": "set-layout x storage named",
  "pipeline layout": "pipeline-layout x - named",
  "descriptor pool": "descriptor-pool x named",
  template: "set-layout l storage\ntemplate x l storage named\ndestroy l",
  "shader module": "shader x named",
  pipeline: "shader m\npipeline-layout l -\npipeline x m layout=l named\ndestroy m\ndestroy l",
  "render pass": "render-pass x named",
  framebuffer: "render-pass r formats=-\nframebuffer x r - named\ndestroy r",
};

const EACH_KIND = forEach(KINDS, (make) => ({
  "leaked, and destroyed in time": `
    device d
    ${make}
    ${LEAK} ~ "x" is alive
    device d
    ${make}
    destroy x
    destroy d`,
}));

const GROUPS = after("device d", {
  "objects from one line make one finding": `
    buffer x,y,z unbound named
    ${LEAK} ~ destroyed while buffer "x" and 2 more from the same line are alive ~ vkCreateBuffer`,
  "only those still alive count": `
    sampler x,y,z named
    destroy x
    ${LEAK} ~ sampler "y" and 1 more from the same line are alive`,
  "each kind has its own finding": `
    pool p named
    sampler x,y named
    fence f named
    ${LEAK} ~ command pool "p" is alive ~ sampler "x" and 1 more ~ fence "f" is alive`,
  "sets go with their pool": `
    set-layout bindings storage
    descriptor-pool sets
    allocate-sets sets s,t layout=bindings
    destroy bindings
    destroy sets
    destroy d`,
  "a later device does not answer for them": `
    sampler x
    ${LEAK}
    device d
    destroy d`,
  "another device's objects do not count": `
    sampler x
    device second
    destroy second`,
});

export const SCRIPTS: Suite = {
  anyDriver: { ...EACH_KIND, ...GROUPS },
  testDriver: after("device d", {
    "a swapchain": `
      swapchain x
      ${LEAK} ~ swapchain`,
    "a failed creation leaks nothing": `
      sampler x returns=OUT_OF_MEMORY
      destroy d`,
    "twins that are both destroyed": `
      sampler x
      sampler y twin=x
      destroy x
      destroy y
      destroy d`,
  }),
};
