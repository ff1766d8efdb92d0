// Commands that name what is not a live object. `lifetimes.ts` has one for each way to hold an object.
import { after, type Suite } from "../../harness/suite";
import { IN_USE, kernel } from "../../setups/holding";
import { DEAD_OBJECTS_SETUP } from "../../setups/dead-objects";

const TEST_DRIVER = {
  "a dead object that is let through leaves the recording usable": `
    destroy x
    begin c
    copy c x y allow => vkCmdCopyBuffer-srcBuffer-parameter
    end c
    submit q c
    destroy y => ${IN_USE.buffer}`,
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
  testDriver: after(DEAD_OBJECTS_SETUP, TEST_DRIVER),
};
