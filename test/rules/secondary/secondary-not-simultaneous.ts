import { after, type Suite } from "../../harness/suite";
import { SECONDARY_SETUP } from "../../setups/secondary";

export const SCRIPTS: Suite = {
  anyDriver: after(SECONDARY_SETUP, {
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
  }),
};
