import { after, forEach, type Suite } from "../../harness/suite";
import { images } from "../../setups/holding";
import { FOR_RENDERING, SUBMIT_C, executing, rendering, stage } from "../../setups/scoping";

const INCOMPATIBLE = executing("pBeginInfo-06020");
const IN_PASS = "begin-pass c pass frame contents=secondaries";

const CONTINUATION = {
  "only a secondary with the flag is executed inside a pass, and only there": `
    record s
    record t flags=continue pass=pass
    execute c t => ${executing("pCommandBuffers-00100")}
    ${IN_PASS}
    execute c s => ${executing("pCommandBuffers-00096")} ~ vkCmdBeginRenderPass ~ vkBeginCommandBuffer
    execute c t
    end-pass c
    execute c s
    ${SUBMIT_C}`,
};

const RENDER_PASSES = {
  "the subpass must be the current one": `
    record s flags=continue pass=twice subpass=1
    begin-pass c twice frame2 contents=secondaries
    execute c s => ${executing("pCommandBuffers-06019")} ~ is 0 here, but 1
    next-subpass c contents=secondaries
    execute c s
    end-pass c
    ${SUBMIT_C}`,
  "a framebuffer that is named must be the current one": `
    framebuffer alike pass target.view named
    record s flags=continue pass=pass framebuffer=alike
    record t flags=continue pass=pass framebuffer=frame
    record u flags=continue pass=pass
    ${IN_PASS}
    execute c s => ${executing("pCommandBuffers-00099")} ~ "alike" ~ "frame"
    execute c t,u
    end-pass c
    ${SUBMIT_C}`,
  "load ops and layouts do not make a pass incompatible": `
    render-pass loading loads
    record s flags=continue pass=loading framebuffer=frame
    ${IN_PASS}
    execute c s
    end-pass c
    ${SUBMIT_C}`,
  ...forEach(
    {
      format: ["formats=bgra", "~ attachment 0 ~ R8G8B8A8_UNORM ~ B8G8R8A8_UNORM"],
      "sample count": ["samples=4", "~ attachment 0"],
      "number of attachments": ["formats=rgba,rgba", "~ attachment 1"],
      "number of subpasses": ["subpasses=2", "~ subpasses"],
      dependency: ["dependencies=0:0", "~ dependenc"],
    },
    ([options, mentions]) => ({
      "makes a pass incompatible": `
        render-pass unlike ${options}
        record s flags=continue pass=unlike
        ${IN_PASS}
        execute c s => ${INCOMPATIBLE} ${mentions}`,
    }),
  ),
  "the order of dependencies does not count": `
    render-pass one subpasses=3 dependencies=0:1,1:2
    render-pass reordered subpasses=3 dependencies=1:2,0:1
    render-pass unlike subpasses=3 dependencies=0:1,0:2
    framebuffer frame3 one target.view
    record s flags=continue pass=reordered
    record t flags=continue pass=unlike
    begin-pass c one frame3 contents=secondaries
    execute c s
    execute c t => ${INCOMPATIBLE}`,
  "a secondary is for the other kind of pass": `
    record s flags=continue pass=pass
    record t ${FOR_RENDERING}
    ${rendering("c", "secondaries", `execute c s => ${executing("pBeginInfo-06025")}`)}
    ${IN_PASS}
    execute c t => ${INCOMPATIBLE}`,
};

const CONTINUES = "flags=continue inheritanceChain=rendering";

/** The pass, a secondary that differs from it, one that does not, and the finding. */
const DIFFERENCES = {
  "the format of the second attachment": [
    "target.view,blue.view",
    "formats=rgba,rgba",
    "formats=rgba,bgra",
    "imageView-06028 ~ color attachment 1 ~ B8G8R8A8_UNORM ~ R8G8B8A8_UNORM",
  ],
  "an attachment without a view": [
    "target.view,null",
    "formats=rgba,rgba",
    "formats=rgba,0",
    "imageView-07606 ~ color attachment 1",
  ],
  "the number of attachments": [
    "target.view",
    "formats=rgba,rgba",
    "formats=rgba",
    "colorAttachmentCount-06027 ~ is 1 here, but 2",
  ],
  "a depth attachment that is not inherited": [
    "target.view depth=deep.view",
    "formats=rgba",
    "formats=rgba depthFormat=depth",
    "pDepthAttachment-06029 ~ D16_UNORM",
  ],
  "a depth attachment without a view": [
    "target.view depth=null",
    "formats=rgba depthFormat=depth",
    "formats=rgba",
    "pDepthAttachment-06774 ~ D16_UNORM",
  ],
  "the sample count": [
    "target.view",
    "formats=rgba samples=4",
    "formats=rgba",
    "pNext-06035 ~ color attachment 0",
  ],
  "the view mask": [
    "target.view viewMask=1",
    "formats=rgba",
    "formats=rgba viewMask=1",
    "viewMask-06031",
  ],
};

const DYNAMIC_RENDERING = {
  ...forEach(DIFFERENCES, ([pass, unlike, alike, finding = ""]) => ({
    "differs from the pass": `
      ${images("blue", "format=bgra")}
      ${images("deep", "format=depth")}
      record s ${CONTINUES} ${unlike}
      record t ${CONTINUES} ${alike}
      begin-rendering c ${pass} flags=secondaries
      execute c t,s => ${executing(finding)} ~ pCommandBuffers[1]
      execute c t
      end-rendering c
      end c`,
  })),
  "the flags must be the same, but for the contents": `
    record s ${FOR_RENDERING}
    record t ${FOR_RENDERING} renderingFlags=suspending
    record u ${FOR_RENDERING} renderingFlags=resuming|secondaries
    ${rendering("c", "secondaries|suspending", `execute c s => ${executing("flags-06026")} ~ SUSPENDING\nexecute c t`)}
    ${rendering("c", "secondaries|resuming", "execute c u")}
    ${SUBMIT_C}`,
  "without a render pass, the framebuffer is not looked at": `
    record s ${FOR_RENDERING} framebuffer=frame2
    ${rendering("c", "secondaries", "execute c s")}
    ${SUBMIT_C}`,
};

export { CALLS } from "./secondary-for-other-pass.calls";

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage("vulkan11.multiview")}\nbegin c`, {
    ...CONTINUATION,
    ...RENDER_PASSES,
    ...DYNAMIC_RENDERING,
  }),
};
