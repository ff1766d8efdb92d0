import { type Suite } from "../../harness/suite";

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

export const SCRIPTS: Suite = {
  testDriver: {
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
  },
};
