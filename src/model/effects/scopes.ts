// What the commands that open or close a scope do to the model, and what naming and labelling do.
import { Labels } from "../basics/labels";
import type { TrackedBuffer } from "../commands/objects";
import type { TrackedQueue } from "../sync/queue";
import type { Effects, ModelCall } from "./calls";

function changeScope(call: ModelCall<"scopeCommand">): void {
  const { buffer, site, action, kind, pass, inner, current } = call;
  if (buffer.state !== "recording") return;
  const scopes = buffer.ownScopes();
  if (pass) scopes.beginPass(pass);
  else if (inner && action === "begin") scopes.beginInner(inner, current);
  else if (action === "next") scopes.nextSubpass(call.takesSecondaries, site);
  else if (kind === "render pass" || kind === "rendering") scopes.endPass(site);
  else scopes.endInner(kind, current, site);
}

const labelsOf = (owner: TrackedQueue | TrackedBuffer): Labels =>
  owner.kind === "queue" ? owner.labels : (owner.labels ??= new Labels());

export const SCOPE_EFFECTS = {
  scopeCommand: changeScope,
  beginLabel({ owner, kind, label, site }) {
    if (owner && kind === "label") labelsOf(owner).begin(label);
    if (owner?.kind === "command buffer")
      owner.ownScopes().balanceOf(kind).begin(kind, label.name, site);
  },
  insertLabel({ owner, label }) {
    if (owner) labelsOf(owner).insert(label);
  },
  endLabel({ buffer, queue, kind, site }) {
    const owner = buffer ?? queue;
    if (owner && kind === "label") labelsOf(owner).end();
    buffer?.ownScopes().balanceOf(kind).end(site);
  },
  setName({ object, name }) {
    if (object) object.name = name || undefined;
  },
} satisfies Partial<Effects>;
