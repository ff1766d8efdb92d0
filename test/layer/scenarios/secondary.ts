// vkCmdExecuteCommands, and what secondaries do to their primaries.
import { after, type Suite } from "../../harness/suite";

const SETUP = `
  pool p flags=reset
  allocate p a,b
  allocate p s,t,u,v level=secondary
  record s,t
  record a executes=s,t
  reset a`;

const PROTECTED_AND_NOT = `
  pool open
  pool secret flags=protected
  allocate open a
  allocate open s level=secondary
  allocate secret b
  allocate secret t level=secondary
  record s,t flags=simultaneous
  begin a
  begin b
  execute a s
  execute b t`;

export const SECONDARY: Suite = {
  anyDriver: {
    "executing a secondary of another device": `
      device one
      ${SETUP}
      begin a
      device two
      pool r
      allocate r w level=secondary
      record w
      execute a w => vkCmdExecuteCommands-commonparent`,
    ...after(SETUP, {
      "executing a primary": `
      record b
      begin a
      execute a b => vkCmdExecuteCommands-pCommandBuffers-00088`,
      "executing a secondary that is not executable": `
      begin a
      execute a u => vkCmdExecuteCommands-pCommandBuffers-00089
      begin u
      execute a u => vkCmdExecuteCommands-pCommandBuffers-00089
      end u
      execute a u`,
      "executing a pending secondary": `
      record t flags=simultaneous
      record a executes=s,t
      submit q a
      begin b
      execute b t
      execute b s => vkCmdExecuteCommands-pCommandBuffers-00091
      idle q
      execute b s`,
      "executing a secondary in two calls": `
      record t flags=simultaneous
      begin a
      execute a t,s
      execute a t
      execute a s => vkCmdExecuteCommands-pCommandBuffers-00092`,
      "executing a secondary twice in one call": `
      record t flags=simultaneous
      begin a
      execute a t,t
      execute a s,s => vkCmdExecuteCommands-pCommandBuffers-00093`,
      "nesting without the feature": `
      begin u
      execute u s => vkCmdExecuteCommands-commandBuffer-09375`,
      "executing nothing": `
      begin a
      execute a s count=0 => vkCmdExecuteCommands-commandBufferCount-arraylength
      execute a s array=null => vkCmdExecuteCommands-pCommandBuffers-parameter`,
      "executing a freed secondary": `
      free p t
      begin a
      execute a s,t => vkCmdExecuteCommands-pCommandBuffers-parameter
      execute a s`,
      "a secondary is pending with its primary, and not before": `
      record a executes=s
      reset s
      record s
      record a executes=s
      submit q a
      reset t
      reset s => vkResetCommandBuffer-commandBuffer-00045
      begin s => vkBeginCommandBuffer-commandBuffer-00049
      free p s => vkFreeCommandBuffers-pCommandBuffers-00047
      idle q
      reset s`,
      "a pending secondary holds its own pool": `
      pool r
      allocate r w level=secondary
      reset-pool r
      record w
      record a executes=w
      submit q a
      reset-pool r => vkResetCommandPool-commandPool-00040
      destroy r => vkDestroyCommandPool-commandPool-00041
      idle q
      reset-pool r
      submit q a => vkQueueSubmit-pCommandBuffers-00070 vkQueueSubmit-pCommandBuffers-00072 ~ vkResetCommandPool`,
      "another primary takes a secondary that is not simultaneous": `
      record t flags=simultaneous
      record a,b executes=t
      submit q a,b
      idle q
      record a,b executes=s
      submit q b
      idle q
      submit q a => vkQueueSubmit-pCommandBuffers-00070 ~ vkCmdExecuteCommands`,
      "a primary forgets its secondaries when it is recorded again": `
      record a executes=s
      record a executes=t
      free p s
      submit q a`,
      "a primary that turns invalid while recording cannot be ended": `
      begin a
      execute a s
      reset s
      end a => vkEndCommandBuffer-commandBuffer-00059`,
    }),
  },
  testDriver: {
    "a secondary of another family": `${SETUP}
      pool r family=compute
      allocate r w level=secondary
      record w
      begin a
      execute a w => vkCmdExecuteCommands-pCommandBuffers-00094`,
    "mixing protected and unprotected buffers": `
      device d features=protectedMemory
      ${PROTECTED_AND_NOT}
      execute b s => vkCmdExecuteCommands-commandBuffer-01820
      execute a t => vkCmdExecuteCommands-commandBuffer-01821`,
    "mixing them with protectedNoFault": `
      device d features=protectedMemory gpu=no-fault
      ${PROTECTED_AND_NOT}
      execute b s
      execute a t`,
    ...after(
      `device d features=nestedCommandBuffer
       queue q
       ${SETUP}`,
      {
        // The test driver allows two levels.
        "nesting too deep": `
          record t executes=s
          record u executes=t
          record a executes=u
          begin v
          execute v u => vkCmdExecuteCommands-nestedCommandBuffer-09376`,
        "nesting inside a render pass without the feature": `
          record u executes=t
          render-pass pass
          record s flags=continue pass=pass
          begin v flags=continue pass=pass
          execute v s => vkCmdExecuteCommands-nestedCommandBufferRendering-09377`,
        "nesting a simultaneous secondary without the feature": `
          record u executes=t
          record s flags=simultaneous
          begin v
          execute v s => vkCmdExecuteCommands-nestedCommandBufferSimultaneousUse-09378`,
        "pending and invalid states pass through nesting": `
          record t executes=s
          record a executes=t
          submit q a
          reset s => vkResetCommandBuffer-commandBuffer-00045
          idle q
          record s
          submit q a => vkQueueSubmit-pCommandBuffers-00070 vkQueueSubmit-pCommandBuffers-00072`,
      },
    ),
    "nesting with every feature": `
      device d features=nestedCommandBuffer,nestedCommandBufferRendering,nestedCommandBufferSimultaneousUse
      ${SETUP}
      render-pass pass
      record s flags=simultaneous|continue pass=pass
      record u flags=continue pass=pass executes=s`,
  },
};
