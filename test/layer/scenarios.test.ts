import { testSuite } from "../harness/suite";
import { SUITES } from "./scenarios";

describe.each(Object.entries(SUITES))("%s", (_, suite) => testSuite(suite));
