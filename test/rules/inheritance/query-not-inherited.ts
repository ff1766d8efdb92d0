import { after, type Suite } from "../../harness/suite";
import { SUBMIT_C, executing, stage } from "../../setups/scoping";
import { QUERIES_BEGIN } from "../../setups/queries";

const QUERY_SCOPES = {
  "secondaries during a query need the feature, whatever they inherit": `
    record s
    begin-query c seen
    execute c s => ${executing("commandBuffer-00101")} ~ inheritedQueries
    end-query c seen
    execute c s
    ${SUBMIT_C}`,
};

const INHERITED = {
  "a secondary inherits an occlusion query, with its flags": `
    record s
    record t occlusion=1
    record u occlusion=1 queryFlags=precise
    begin-query c seen flags=precise
    execute c s => ${executing("commandBuffer-00102")}
    execute c t => ${executing("commandBuffer-00103")} ~ PRECISE
    execute c u
    end-query c seen
    begin-query c seen2
    execute c t
    end-query c seen2
    ${SUBMIT_C}`,
  "a secondary inherits every statistic of the pool": `
    record s statistics=1
    record t statistics=3
    record u statistics=7
    begin-query c counted
    execute c s => ${executing("commandBuffer-00104")}
    execute c t,u
    end-query c counted
    ${SUBMIT_C}`,
  "a secondary begins a query of a type that is active": `
    begin s occlusion=1 statistics=3
    begin-query s seen2
    end-query s seen2
    end s
    begin-query c seen
    execute c s => ${executing("pCommandBuffers-00105")}
    end-query c seen
    begin-query c counted
    execute c s
    end-query c counted
    end c`,
};

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\n${QUERIES_BEGIN}`, QUERY_SCOPES),
  testDriver: after(
    `${stage("inheritedQueries", "occlusionQueryPrecise")}\n${QUERIES_BEGIN}`,
    INHERITED,
  ),
};
