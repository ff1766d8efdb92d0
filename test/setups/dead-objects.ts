import { DEVICE } from "./holding";

export const DEAD_OBJECTS_SETUP = `
  ${DEVICE}
  buffer x,y named`;
