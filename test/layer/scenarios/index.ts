import type { Suite } from "../../harness/suite";
import { ACQUIRE_FENCES } from "./acquire-fences";
import { BAD_HANDLES, BAD_POINTERS, LET_THROUGH } from "./bad-input";
import { BINARY_SEMAPHORES } from "./binary-semaphores";
import { BUFFER } from "./buffer";
import { CORNERS } from "./corners";
import { CREATE } from "./create";
import { DEAD_OBJECTS } from "./dead-objects";
import { EVENTS } from "./events";
import { FAILURES, LOST_DEVICE } from "./failures";
import { FRAME_LOOPS } from "./frame-loops";
import { LEAKS } from "./leaks";
import { LIFETIMES } from "./lifetimes";
import { MISTAKES } from "./mistakes";
import { NOT_HELD } from "./not-held";
import { OBJECTS_IN_USE } from "./objects-in-use";
import { ONE_FINDING } from "./one-finding";
import { OUT_OF_SIGHT } from "./out-of-sight";
import { PASSES } from "./passes";
import { PAYLOADS } from "./payloads";
import { PENDING } from "./pending";
import { POOL } from "./pool";
import { PRESENTATION } from "./presentation";
import { PRESUMED } from "./presumed";
import { QUERIES } from "./queries";
import { SCOPE_MISTAKES } from "./scope-mistakes";
import { SECONDARY } from "./secondary";
import { SHARING } from "./sharing";
import { STATIC_USE } from "./static-use";
import { SUBMIT } from "./submit";
import { THREADS } from "./threads";
import { REMEDIES } from "./remedies";
import { TIMELINES } from "./timelines";
import { TWIN_HANDLES } from "./twin-handles";
import { ELIMINATION, UNKNOWN_CANDIDATES } from "./wait-any";
import { WILD_POINTERS } from "./wild-pointers";

export const SUITES: Record<string, Suite> = {
  create: CREATE,
  pool: POOL,
  buffer: BUFFER,
  secondary: SECONDARY,
  submit: SUBMIT,
  pending: PENDING,
  presentation: PRESENTATION,
  "acquire fences": ACQUIRE_FENCES,
  events: EVENTS,
  elimination: ELIMINATION,
  "unknown candidates": UNKNOWN_CANDIDATES,
  sharing: SHARING,
  "presumed work": PRESUMED,
  "out of the shim's sight": OUT_OF_SIGHT,
  "failed calls": FAILURES,
  "lost device": LOST_DEVICE,
  "twin handles": TWIN_HANDLES,
  "leaked devices": LEAKS,
  threads: THREADS,
  "real mistakes": MISTAKES,
  "bad handles": BAD_HANDLES,
  "bad pointers": BAD_POINTERS,
  "wild pointers": WILD_POINTERS,
  "one finding": ONE_FINDING,
  "errors let through": LET_THROUGH,
  remedies: REMEDIES,
  corners: CORNERS,
  lifetimes: LIFETIMES,
  "objects in use": OBJECTS_IN_USE,
  "static use": STATIC_USE,
  "not held": NOT_HELD,
  "dead objects": DEAD_OBJECTS,
  "scopes of passes": PASSES,
  "scopes of queries": QUERIES,
  "scopes after a mistake": SCOPE_MISTAKES,
  "sync of binary semaphores": BINARY_SEMAPHORES,
  "sync of timelines": TIMELINES,
  "sync of frame loops": FRAME_LOOPS,
  "sync of payloads": PAYLOADS,
};
