// When a recording's holds begin and end: proofs, secondaries, queues, threads and handles.
import { after, type Suite } from "../../harness/suite";
import { CANNOT_END, NOT_EXECUTABLE, recording, running } from "../../setups/holding";
import { BUSY, OBJECTS_IN_USE_SETUP } from "../../setups/objects-in-use";

const INVALIDATION = {
  "every holder becomes invalid, and no other buffer": `
    ${recording("clear c x")}
    ${recording("clear first y", "first")}
    begin other
    clear other x
    destroy x
    submit q c => ${NOT_EXECUTABLE}
    end other => ${CANNOT_END}
    submit q first`,
};

const HANDLES = {
  "a handle that comes back does not mend the recording": `
    ${recording("clear c x")}
    destroy x
    buffer successor named
    submit q c => ${NOT_EXECUTABLE} ~ buffer "x" that it uses
    ${running("clear c successor")}
    destroy successor ${BUSY} ~ buffer "successor"`,
};

export const OBJECTS_IN_USE: Suite = {
  anyDriver: after(OBJECTS_IN_USE_SETUP, { ...INVALIDATION, ...HANDLES }),
};
