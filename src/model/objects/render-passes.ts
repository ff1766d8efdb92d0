import type { RenderPassShape } from "../api/scopes";
import type { CallSite } from "../api/views";

/** The details of a render pass, and of each framebuffer that is created with it. */
export class PassDetails {
  constructor(
    readonly shape: RenderPassShape,
    readonly createdBy: CallSite,
  ) {}
}
