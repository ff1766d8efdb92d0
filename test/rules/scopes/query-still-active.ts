import { after, type Suite } from "../../harness/suite";
import { stage } from "../../setups/scoping";
import { QUERIES_BEGIN } from "../../setups/queries";

const QUERY_SCOPES = {
  "an active query is reset, or its result copied": `
    begin-query c seen query=1
    reset-queries c seen count=2 => vkCmdResetQueryPool-None-02841
    copy-results c seen x query=1 => vkCmdCopyQueryPoolResults-None-07429
    reset-queries c seen
    reset-queries c seen query=2 count=2
    reset-queries c seen2 count=2
    end-query c seen query=1
    copy-results c seen x query=1
    reset-queries c seen count=2`,
};

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\n${QUERIES_BEGIN}`, QUERY_SCOPES),
};
