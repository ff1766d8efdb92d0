import { DEVICE, PASS, kernel } from "./holding";

export const STATIC_USE_SETUP = `
  ${DEVICE}
  buffer x,y,z named`;

/** Binding 0 has `x`, and binding 1 has `y`. */
export const pair = (shader: string) => `
  ${kernel("storage,storage", shader)}
  write s 0:storage x + 1:storage y`;

export const graphics = (vertex: string, fragment: string, options = "") => `
  ${PASS}
  ${pair("uses=1:storage")}
  shader vs vertex ${vertex}
  shader fs fragment ${fragment}
  pipeline painter vs,fs layout=layout pass=pass ${options}`;
