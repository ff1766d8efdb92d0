import { after, forEach, type Suite } from "../../harness/suite";
import { recording } from "../../setups/holding";
import {
  NEVER_RESUMED,
  NEVER_SUSPENDED,
  SUBMIT_C,
  executing,
  onlyRendering,
  rendering,
  stage,
} from "../../setups/scoping";

const SUBMITS = {
  vkQueueSubmit: {
    submit: "submit",
    neverResumed: NEVER_RESUMED,
    neverSuspended: NEVER_SUSPENDED,
    action: "VkSubmitInfo-pCommandBuffers-06015",
    pass: "VkSubmitInfo-pCommandBuffers-06016",
  },
  vkQueueSubmit2: {
    submit: "submit2",
    neverResumed: "VkSubmitInfo2-commandBuffer-06010",
    neverSuspended: "VkSubmitInfo2-commandBuffer-06192",
    action: "VkSubmitInfo2-commandBuffer-06011",
    pass: "VkSubmitInfo2-commandBuffer-06012",
  },
};

const IN_A_BATCH = forEach(SUBMITS, ({ submit, neverResumed, neverSuspended, action, pass }) =>
  after(`${onlyRendering("a", "suspending")}\n${onlyRendering("c", "resuming")}`, {
    "both halves are in one batch, in order": `
      ${submit} q a => ${neverResumed} ~ vkCmdBeginRendering
      ${submit} q c => ${neverSuspended} ~ vkCmdBeginRendering
      ${submit} q c,a => ${neverSuspended}
      ${submit} q a + c => ${neverResumed} ${neverSuspended}
      ${submit} q a,c`,
    "one pass both resumes and suspends": `
      ${onlyRendering("b", "resuming|suspending")}
      ${submit} q a,b => ${neverResumed}
      ${submit} q b,c => ${neverSuspended}
      ${submit} q a,b,c`,
    "state and labels do not break the chain": `
      ${recording("bind-pipeline b brush\nlabel b begin=between\nlabel b end", "b")}
      ${submit} q a,b,c`,
    "an action breaks the chain": `
      ${recording("copy b x y", "b")}
      ${submit} q a,b,c => ${action} ~ vkCmdCopyBuffer
      ${submit} q b,a,c`,
    "a barrier breaks the chain": `
      ${recording("barrier b", "b")}
      ${submit} q a,b,c => ${action} ~ vkCmdPipelineBarrier
      ${submit} q a,c,b`,
    "another pass breaks the chain": `
      ${onlyRendering("b")}
      ${submit} q a,b,c => ${pass}
      ${submit} q a,c,b`,
    "an action stands before the resume, in its buffer": `
      ${recording(`copy b x y\n${rendering("b", "resuming")}`, "b")}
      ${submit} q a,b => ${action}
      ${recording(`${rendering("b", "resuming")}\ncopy b x y`, "b")}
      ${submit} q a,b`,
    "work after a suspension that nothing resumes": `
      ${recording("copy b x y", "b")}
      ${submit} q a,b => ${neverResumed}`,
  }),
);

const IN_SECONDARIES = after(
  `${onlyRendering("s", "suspending")}\n${onlyRendering("u", "resuming")}\nbegin c`,
  {
    "a chain runs through secondaries": `
      ${onlyRendering("t", "resuming|suspending")}
      execute c s,t
      execute c u
      ${SUBMIT_C}`,
    "a chain runs from a primary to a secondary, and back": `
      ${rendering("c", "suspending")}
      execute c u,s
      ${rendering("c", "resuming")}
      ${SUBMIT_C}`,
    "a chain runs from one primary's secondary to another's": `
      execute c s
      end c
      record a executes=u
      submit q c => ${NEVER_RESUMED}
      submit q a => ${NEVER_SUSPENDED}
      submit q c,a`,
    "a secondary's action breaks the chain": `
      ${recording("copy t x y", "t")}
      execute c s,t,u => ${executing("pCommandBuffers-06021")} ~ vkCmdCopyBuffer
      execute c t,s,u
      ${SUBMIT_C}`,
    "a secondary's pass breaks the chain": `
      ${onlyRendering("t")}
      execute c s,t,u => ${executing("pCommandBuffers-06022")}
      execute c s,u,t
      ${SUBMIT_C}`,
    "a secondary breaks the primary's chain": `
      ${recording("copy t x y", "t")}
      ${rendering("c", "suspending")}
      execute c t,u => ${executing("pCommandBuffers-06021")}
      execute c u,t
      ${SUBMIT_C}`,
  },
);

export { CALLS } from "./broken-suspension.calls";

export const SCRIPTS: Suite = {
  anyDriver: after(stage(), {
    ...IN_A_BATCH,
    ...IN_SECONDARIES,
    "a resume after a pass that did not suspend": `
      ${recording(`${rendering("c")}\n${rendering("c", "resuming")}`)}
      submit q c => ${NEVER_SUSPENDED}`,
    "a buffer that is recorded again no longer suspends": `
      ${onlyRendering("a", "suspending")}
      ${onlyRendering("c", "resuming")}
      submit q a,c
      idle q
      ${onlyRendering("a")}
      submit q a,c => ${NEVER_SUSPENDED}
      submit q a`,
  }),
};
