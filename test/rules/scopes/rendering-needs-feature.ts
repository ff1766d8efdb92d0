import { after, type Suite } from "../../harness/suite";
import { SUBMIT_C, rendering, stage } from "../../setups/scoping";

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\nbegin c`, {
    "a barrier inside dynamic rendering": `
      ${rendering("c", "0", "barrier c => vkCmdPipelineBarrier-None-09553")}
      barrier c`,
    "a secondary has a pass of its own, but none for further secondaries": `
      begin s
      begin-rendering s target.view flags=secondaries => vkCmdBeginRendering-commandBuffer-06068
      bind-pipeline s brush
      ${rendering("s", "0", "draw s")}
      end s
      execute c s
      copy c x y
      ${SUBMIT_C}`,
  }),
};
