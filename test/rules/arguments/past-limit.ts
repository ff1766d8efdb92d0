import { Limit } from "../../../src/bridge/wire";
import type { Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "an engine list": `
      device d features=dataGraph
      pool p family=arm engines=default
      pool r family=arm engines=default engineCount=${Limit.Engines + 1} => WARNING-vkpool-past-limit`,
  },
};
