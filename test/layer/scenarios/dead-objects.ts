// Commands that name what is not a live object. `lifetimes.ts` has one for each way to hold an object.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";
import { DEVICE, IN_USE, PASS, images, kernel, running } from "./holding";

const SETUP = `
  ${DEVICE}
  buffer x,y named`;

const FILL = "=> vkCmdFillBuffer-dstBuffer-parameter";

const ANY_DRIVER = {
  "the finding names the object and its destroy": `
    destroy x
    begin c
    clear c x ${FILL} ~ buffer "x" ~ vkDestroyBuffer
    clear c y`,
  "the finding names what the object has lost": `
    ${PASS}
    destroy target.memory
    begin c
    begin-pass c pass frame => VkRenderPassBeginInfo-framebuffer-parameter
      ~ "frame" ~ "target.memory" ~ vkFreeMemory`,
  "an object that an earlier recording used": `
    ${repeat(3, () => `${running("clear c x")}\nwait f\nreset-fence f`)}
    destroy x
    begin c
    clear c x ${FILL}`,
  "an object that another thread destroyed": `
    begin c
    clear c y
    worker: destroy x
    clear c x ${FILL}`,
  "both handles of a command": `
    destroy x
    destroy y
    begin c
    copy c x y => vkCmdCopyBuffer-srcBuffer-parameter vkCmdCopyBuffer-dstBuffer-parameter`,
  "a handle that no driver gave": `
    begin c
    clear c garbage ${FILL}
    bind-vertices c x,garbage => vkCmdBindVertexBuffers-pBuffers-parameter`,
  "a handle of another type": `
    sampler filter
    begin c
    clear c filter ${FILL}`,
  "a null handle": `
    begin c
    clear c null ${FILL}`,
  "a pipeline layout is checked, though it is not held": `
    ${kernel("storage", "")}
    destroy layout
    begin c
    bind-sets c layout s => vkCmdBindDescriptorSets-layout-parameter
    push-constants c layout => vkCmdPushConstants-layout-parameter`,
  "a push's template and layout": `
    set-layout bindings storage push
    pipeline-layout layout bindings
    template form layout storage
    destroy form
    begin c
    push c layout storage x template=form
      => vkCmdPushDescriptorSetWithTemplate-descriptorUpdateTemplate-parameter
    destroy layout
    push c layout storage x => vkCmdPushDescriptorSet-layout-parameter`,
  "an awaited event": `
    event gone
    event kept
    destroy gone
    begin c
    cmd-wait-events c kept,gone => vkCmdWaitEvents-pEvents-parameter`,
  "a view outlives its image, whose handle comes back": `
    ${images("old")}
    destroy old
    ${images("new")}
    begin c
    begin-rendering c old.view => VkRenderingAttachmentInfo-imageView-parameter
    begin other
    begin-rendering other new.view`,
};

const TEST_DRIVER = {
  "a handle that has come back is the new object": `
    destroy x
    buffer successor named
    ${running("clear c x")}
    destroy successor => ${IN_USE.buffer} ~ buffer "successor"`,
  "a failed creation makes no object": `
    destroy x
    buffer successor returns=OUT_OF_MEMORY
    begin c
    clear c x ${FILL}`,
  "a buffer with no memory, as a sparse one has": `
    buffer sparse unbound
    ${running("clear c sparse")}
    destroy sparse => ${IN_USE.buffer}`,
  "a failed bind holds no memory": `
    buffer late unbound
    bind-memory late x.memory returns=OUT_OF_MEMORY
    destroy x.memory
    bind-memory late y.memory
    ${running("clear c late")}
    destroy y.memory => ${IN_USE.memory}`,
  "an object of another device": `
    device second
    buffer foreign
    begin c
    clear c foreign ${FILL}`,
  "a dead object that is let through leaves the recording usable": `
    destroy x
    begin c
    copy c x y allow => vkCmdCopyBuffer-srcBuffer-parameter
    end c
    submit q c
    destroy y => ${IN_USE.buffer}`,
  "a dead view in a push": `
    ${images("picture")}
    set-layout bindings sampled push
    pipeline-layout layout bindings
    destroy picture.view
    begin c
    push c layout sampled picture.view => VkWriteDescriptorSet-descriptorType-02996`,
  "bad pointers to handles do not crash the layer": `
    ${kernel("storage", "uses=storage")}
    template form bindings storage
    begin c
    ${["garbage", "null"]
      .map(
        (bad) => `
        write s storage x array=${bad}
        write s storage x template=form array=${bad}
        copy-set t s array=${bad}
        free-sets sets t array=${bad}
        bind-vertices c x array=${bad} allow => vkCmdBindVertexBuffers-pBuffers-parameter
        bind-sets c layout s array=${bad} allow => vkCmdBindDescriptorSets-pDescriptorSets-parameter
        barrier c on=x array=${bad} allow => vkCmdPipelineBarrier-pBufferMemoryBarriers-parameter
        barrier c on=x v2 array=${bad} allow => VkDependencyInfo-pBufferMemoryBarriers-parameter
        barrier c v2 info=${bad} allow => vkCmdPipelineBarrier2-pDependencyInfo-parameter
        copy c x y v2 info=${bad} allow => vkCmdCopyBuffer2-pCopyBufferInfo-parameter
        begin-rendering c - info=${bad} allow => vkCmdBeginRendering-pRenderingInfo-parameter
        end-rendering c`,
      )
      .join("\n")}
    copy c x y v2 chain=unknown,garbage
    copy c x y v2 chain=unknown,cycle
    end c
    submit q c
    destroy x => ${IN_USE.buffer}`,
};

export const DEAD_OBJECTS: Suite = {
  anyDriver: after(SETUP, ANY_DRIVER),
  testDriver: after(SETUP, TEST_DRIVER),
};
