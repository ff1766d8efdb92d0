import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import type { Problem } from "../../src/engine/rule";
import type { DeadHandle } from "../../src/model/api/calls";
import { PLACES } from "../../src/vulkan/objects";
import { hex } from "../../src/vulkan/registry";
import { isDoubtful } from "../shared/gates";
import { explainLoss } from "../shared/holds";

const idOf = (parameter: string): string => `VUID-${parameter}-parameter`;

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
        message: `${at} is ${hex(handle)}, which is no live ${kind} of this device`,
        help: "check that the handle is initialised, and was not destroyed long ago or made on another device",
      };
}

export default defineBuiltInRule({
  name: "dead-object",
  ids: [...new Set(PLACES.slice(1).map(([, parameter]) => idOf(parameter)))],
  summary: "a command names an object that is destroyed, or that holds one which is",
  explanation:
    "A view needs its image, an image or a buffer its memory, a framebuffer its views, and a pipeline its libraries. Drivers follow a stale handle into freed memory.",
  help: "create it again, with all that was made from it, before recording commands that name it",
  when: { vkCmd: isDoubtful },
  vkCmd({ deadHandles, buffer }, report) {
    for (const dead of deadHandles) {
      const { at, parameter, object, lost } = dead;
      report({ id: idOf(parameter), at, objects: [object, lost, buffer], ...describe(dead) });
    }
  },
});
