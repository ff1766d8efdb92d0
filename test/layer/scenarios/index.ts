import type { Suite } from "../../harness/suite";
import { BAD_HANDLES, BAD_POINTERS, LET_THROUGH } from "./bad-input";
import { BUFFER } from "./buffer";
import { CORNERS } from "./corners";
import { CREATE } from "./create";
import { MISTAKES } from "./mistakes";
import { PENDING } from "./pending";
import { POOL } from "./pool";
import { PRESENTATION } from "./presentation";
import { SECONDARY } from "./secondary";
import { SUBMIT } from "./submit";
import { THREADS } from "./threads";

export const SUITES: Record<string, Suite> = {
  create: CREATE,
  pool: POOL,
  buffer: BUFFER,
  secondary: SECONDARY,
  submit: SUBMIT,
  pending: PENDING,
  presentation: PRESENTATION,
  threads: THREADS,
  "real mistakes": MISTAKES,
  "bad handles": BAD_HANDLES,
  "bad pointers": BAD_POINTERS,
  "errors let through": LET_THROUGH,
  corners: CORNERS,
};
