import { after, forEach, type Suite } from "../../harness/suite";
import {
  COPY_IN_PASS,
  NO_PASS,
  SUBMIT_C,
  onlyRendering,
  rendering,
  stage,
} from "../../setups/scoping";
import { KINDS } from "../../setups/passes";

const EITHER_KIND = forEach(KINDS, ({ begin, end, pipeline, opener, closer }) => ({
  "a draw before it, in it and after it": `
    bind-pipeline c ${pipeline}
    draw c => ${NO_PASS}
    ${begin}
    draw c
    ${end}
    draw c => ${NO_PASS} ~ ${closer}
    ${SUBMIT_C}`,
  "a copy before it, in it and after it": `
    copy c x y
    ${begin}
    copy c x y => ${COPY_IN_PASS} ~ ${opener}
    ${end}
    copy c x y
    ${SUBMIT_C}`,
  "state is set on either side": `
    bind-vertices c x
    ${begin}
    bind-vertices c y
    bind-pipeline c ${pipeline}
    label c insert=here
    ${end}
    ${SUBMIT_C}`,
  "it is begun twice, and ended twice": `
    ${begin}
    ${begin} => ${opener}-renderpass
    ${end}
    ${end} => ${closer}-renderpass
    ${SUBMIT_C}`,
  "another buffer is not inside it": `
    ${begin}
    begin a
    copy a x y
    end a
    copy c x y => ${COPY_IN_PASS}`,
}));

const IN_SECONDARIES = after(
  `${onlyRendering("s", "suspending")}\n${onlyRendering("u", "resuming")}\nbegin c`,
  {
    "the primary breaks a secondary's chain": `
      execute c s
      copy c x y => vkCmdCopyBuffer-suspended
      execute c u
      copy c x y
      ${SUBMIT_C}`,
  },
);

const CONTINUATION = {
  "a secondary with the flag starts inside the pass": `
    begin s flags=continue pass=pass
    bind-pipeline s painter
    draw s
    copy s x y => ${COPY_IN_PASS} ~ vkBeginCommandBuffer
    end s
    begin s pass=pass
    bind-pipeline s painter
    draw s => ${NO_PASS}
    copy s x y
    end s`,
  "a primary ignores the flag": `
    begin a flags=continue pass=pass
    copy a x y
    bind-pipeline a painter
    draw a => ${NO_PASS}
    end a
    record b flags=continue
    submit q a,b`,
};

export { CALLS } from "./command-out-of-scope.calls";

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(`${stage()}\nbegin c`, {
      ...EITHER_KIND,
      "a next subpass outside a pass": `
        next-subpass c => vkCmdNextSubpass-renderpass`,
    }),
    ...after(stage(), {
      ...IN_SECONDARIES,
      "within a buffer, only state and labels stand in the gap": `
        begin c
        ${rendering("c", "suspending")}
        bind-pipeline c brush
        label c begin=gap
        label c end
        copy c x y => vkCmdCopyBuffer-suspended ~ vkCmdBeginRendering
        barrier c => vkCmdPipelineBarrier-suspended
        draw c => ${NO_PASS} vkCmdDraw-suspended
        begin-rendering c target.view => vkCmdBeginRendering-suspended
        begin-pass c pass frame => vkCmdBeginRenderPass-suspended
        ${rendering("c", "resuming", "draw c")}
        copy c x y
        ${SUBMIT_C}`,
    }),
    ...after(`${stage("vulkan11.multiview")}\nbegin c`, CONTINUATION),
  },
};
