import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import { PASS, images, kernel, running } from "../../setups/holding";
import { SUBMIT_C, stage } from "../../setups/scoping";
import { DEAD_OBJECTS_SETUP } from "../../setups/dead-objects";
import { DESCRIPTOR_SETS_SETUP, ENDS } from "../../setups/descriptor-sets";
import { OBJECTS_IN_USE_SETUP } from "../../setups/objects-in-use";

const INVALIDATION = {
  "a refused command holds nothing": `
    destroy y
    begin c
    copy c x y => vkCmdCopyBuffer-dstBuffer-parameter
    end c
    submit q c
    destroy x`,
};

const HANDLES = {
  "memory's successor does not mend its buffer": `
    destroy x.memory
    memory successor
    begin c
    clear c x => vkCmdFillBuffer-dstBuffer-parameter`,
};

const DEAD_SET = "vkCmdBindDescriptorSets-pDescriptorSets-parameter";

const AFTERWARDS = forEach(ENDS, ({ line }) => ({
  "before the bind": `
    ${line}
    begin c
    bind-sets c layout s => ${DEAD_SET}`,
}));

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
  "a failed creation makes no object": `
    destroy x
    buffer successor returns=OUT_OF_MEMORY
    begin c
    clear c x ${FILL}`,
  "an object of another device": `
    device second
    buffer foreign
    begin c
    clear c foreign ${FILL}`,
  "a dead view in a push": `
    ${images("picture")}
    set-layout bindings sampled push
    pipeline-layout layout bindings
    destroy picture.view
    begin c
    push c layout sampled picture.view => VkWriteDescriptorSet-descriptorType-02996`,
};

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(OBJECTS_IN_USE_SETUP, { ...INVALIDATION, ...HANDLES }),
    ...after(DESCRIPTOR_SETS_SETUP, AFTERWARDS),
    ...after(DEAD_OBJECTS_SETUP, ANY_DRIVER),
  },
  testDriver: {
    ...after(DEAD_OBJECTS_SETUP, TEST_DRIVER),
    ...after(`${stage()}\nbegin c`, {
      "a begin that is refused for a dead object opens nothing": `
        destroy frame
        begin-pass c pass frame => VkRenderPassBeginInfo-framebuffer-parameter
        copy c x y
        ${SUBMIT_C}`,
    }),
  },
};
