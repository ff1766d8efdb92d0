// What naming and labelling do to the model.
import { Labels } from "../basics/labels";
import type { Effects } from "./calls";

export const NAME_EFFECTS = {
  setName({ object, name }) {
    if (object) object.name = name || undefined;
  },
  label({ owner, action, label }) {
    if (owner)
      (owner.kind === "queue" ? owner.labels : (owner.labels ??= new Labels()))[action](label);
  },
} satisfies Partial<Effects>;
