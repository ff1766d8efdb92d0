import { after, type Suite } from "../../harness/suite";
import { SUBMIT_C, stage } from "../../setups/scoping";
import { QUERIES_BEGIN } from "../../setups/queries";

const SAME_TYPE = "vkCmdBeginQuery-queryPool-01922";

const QUERY_SCOPES = {
  "queries overlap only if their types differ": `
    begin-query c seen
    begin-query c seen query=1 => ${SAME_TYPE}
    begin-query c seen2 => ${SAME_TYPE} ~ "seen"
    begin-query c counted
    end-query c seen
    begin-query c seen2
    end-query c counted
    end-query c seen2
    ${SUBMIT_C}`,
};

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\n${QUERIES_BEGIN}`, QUERY_SCOPES),
};
