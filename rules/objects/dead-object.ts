import { defineRule, registry, wording, type DeadHandle, type Problem } from "../../src";
import { hasFault } from "../shared/preconditions";
import { explainLoss } from "../shared/holds";

const IDS = new Set([
  ...registry.PLACES.slice(1).map(([, id]) => id),
  ...[...registry.DESCRIPTOR_RESOURCES, registry.DESCRIPTOR_SAMPLER].map(({ id }) => id),
  ...Object.values(registry.TEMPLATE_DATA_IDS).filter((id) => id !== undefined),
]);

function describe({ at, kind, handle, object, lost }: DeadHandle): Problem {
  if (object && lost) {
    const { reason, related } = explainLoss(object, lost);
    return { message: `${at} is ${object.label}, ${reason}`, related };
  }
  return handle === 0n
    ? {
        message: `${at} is VK_NULL_HANDLE, but must be a live ${kind}`,
        help: `check that the ${kind} was created, and that its creation succeeded`,
      }
    : {
        message: `${at} is ${wording.hex(handle)}, which is no live ${kind} of this device`,
        help: "check that the handle is initialised, and was not destroyed long ago or made on another device",
      };
}

export default defineRule({
  name: "dead-object",
  ids: [...IDS],
  summary: "a command names an object that is destroyed, or that holds one which is",
  explanation:
    "A view needs its image, an image or a buffer its memory, a framebuffer its views, and a pipeline its libraries and its layout's immutable samplers. Drivers follow a stale handle into freed memory.",
  help: "create it again, with all that was made from it, before recording commands that name it",
  when: { vkCmd: hasFault },
  vkCmd({ deadHandles, buffer }, report) {
    for (const dead of deadHandles) {
      const { at, id, object, lost } = dead;
      report({ id, at, objects: [object, lost, buffer], ...describe(dead) });
    }
  },
});
