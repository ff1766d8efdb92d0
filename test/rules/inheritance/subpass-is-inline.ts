import { after, forEach, type Suite } from "../../harness/suite";
import { FOR_RENDERING, SUBMIT_C, executing, rendering, stage } from "../../setups/scoping";

const SUBPASSES = forEach({ "version 1": { v: "" }, "version 2": { v: "v2" } }, ({ v }) => ({
  "each subpass has its own contents": `
      record s flags=continue|simultaneous pass=twice
      record t flags=continue|simultaneous pass=twice subpass=1
      begin-pass c twice frame2 contents=secondaries ${v}
      execute c s
      next-subpass c ${v}
      execute c t => ${executing("None-09681")} ~ vkCmdNextSubpass
      end-pass c ${v}
      begin-pass c twice frame2 ${v}
      execute c s => ${executing("contents-09680")} ~ vkCmdBeginRenderPass
      next-subpass c contents=secondaries ${v}
      execute c t
      end-pass c ${v}
      ${SUBMIT_C}`,
}));

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\nbegin c`, {
    ...SUBPASSES,
    "dynamic rendering says whether it takes secondaries": `
      record s ${FOR_RENDERING}
      ${rendering("c", "0", `execute c s => ${executing("flags-06024")}`)}
      ${rendering("c", "secondaries", "execute c s")}
      ${SUBMIT_C}`,
  }),
};
