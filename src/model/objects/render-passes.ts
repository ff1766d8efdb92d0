// The details of the objects that a recording's scopes depend on.
import type { Attachment, RenderPassShape } from "../api/scopes";
import type { CallSite } from "../api/views";
import { QueryReads } from "./queries";

/** The details of a render pass, and of each framebuffer that is created with it. */
export class PassDetails {
  constructor(
    readonly shape: RenderPassShape,
    readonly createdBy: CallSite,
  ) {}
}

export class ImageDetails {
  constructor(readonly samples: number) {}
}

export class ViewDetails implements Attachment {
  constructor(
    readonly format: number,
    readonly samples: number | undefined,
  ) {}
}

export class QueryPoolDetails extends QueryReads {
  constructor(
    readonly type: number,
    readonly statistics: number,
  ) {
    super();
  }
}
