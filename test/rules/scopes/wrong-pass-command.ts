import { after, forEach, type Suite } from "../../harness/suite";
import { SUBMIT_C, rendering, stage } from "../../setups/scoping";

const SUBPASSES = forEach(
  {
    "version 1": {
      v: "",
      early: "vkCmdEndRenderPass-None-00910",
      late: "vkCmdNextSubpass-None-00909",
      dynamic: "vkCmdEndRenderPass-None-06170",
    },
    "version 2": {
      v: "v2",
      early: "vkCmdEndRenderPass2-None-03103",
      late: "vkCmdNextSubpass2-None-03102",
      dynamic: "vkCmdEndRenderPass2-None-06171",
    },
  },
  ({ v, early, late, dynamic }) => ({
    "a pass goes through exactly its subpasses": `
      begin-pass c twice frame2 ${v}
      end-pass c ${v} => ${early} ~ subpass 0
      next-subpass c ${v}
      next-subpass c ${v} => ${late} ~ subpass 1
      end-pass c ${v}
      ${SUBMIT_C}`,
    "a pass is ended by the command of the other kind": `
      ${rendering("c", "0", `end-pass c ${v} => ${dynamic}`)}
      begin-pass c pass frame ${v}
      end-rendering c => vkCmdEndRendering-None-06161
      end-pass c ${v}
      ${SUBMIT_C}`,
  }),
);

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\nbegin c`, SUBPASSES),
};
