import { after, type Suite } from "../../harness/suite";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "a pending buffer": `
      record b flags=simultaneous
      ${submit} q a,b
      ${submit} q b
      ${submit} q a => ${id.pending}`,
    "a buffer twice in one call": `
      record b flags=simultaneous
      ${submit} q b,b + b
      ${submit} q a,a => ${id.pending}
      ${submit} q a + a => ${id.pending}`,
    "a primary whose secondary is pending": `
      record s flags=simultaneous
      record a flags=simultaneous executes=s
      ${submit} q a
      ${submit} q a
      idle q
      record s
      record a flags=simultaneous executes=s
      ${submit} q a
      ${submit} q a => ${id.secondaryPending}`,
    "a pending primary with a secondary": `
      record a executes=s
      ${submit} q a
      ${submit} q a => ${id.pending}`,
  });

export const SCRIPTS: Suite = {
  anyDriver: everyCommand(onAnyDriver),
};
