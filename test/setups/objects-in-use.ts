import { DEVICE, FINISH, IN_USE, recording, running } from "./holding";

/** Includes a legal round, so that the shim has learnt every call before a script relies on it. */
export const OBJECTS_IN_USE_SETUP = `
  ${DEVICE}
  buffer x named
  ${running("clear c x")}
  ${FINISH}
  destroy x
  buffer x,y named`;

export const BUSY = `=> ${IN_USE.buffer}`;
export const INNER = recording("clear inner x", "inner");
