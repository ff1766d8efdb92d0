import { defineRule } from "../../src";
import { unsignalling } from "../shared/fences";

export default defineRule({
  name: "fence-export-without-signal",
  ids: ["VUID-VkFenceGetFdInfoKHR-handleType-01454"],
  summary: "a fence is exported as a sync fd, but is neither signalled nor submitted",
  explanation:
    "A sync fd is a copy of one signal, which must exist. The export also resets the fence.",
  help: "submit the fence first, and export it once",
  when: {
    exportPayload: ({ isCopy, fence }) => isCopy && fence?.isUsed === false && !fence.isShared,
  },
  exportPayload({ fence, isCopy }, report) {
    if (!isCopy || fence?.status !== "unsignalled") return;
    report({
      at: "pGetFdInfo->fence",
      message: `${fence.label} is exported as a sync fd, but nothing is going to signal it`,
      objects: [fence],
      related: [unsignalling(fence)],
    });
  },
});
