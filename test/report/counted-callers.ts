// Counts the comparisons of callers. Import this before anything that makes them.
import * as callers from "../../src/findings/callers";

export const mayBeSameCallers = jest.fn(callers.mayBeSameCallers);

const counted = { ...callers, mayBeSameCallers };
jest.doMock("../../src/findings/callers", () => counted);
