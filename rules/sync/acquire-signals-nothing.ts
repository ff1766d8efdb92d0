import { defineRule } from "../../src";
import { hasFault } from "../shared/preconditions";

const FIRST = "VUID-vkAcquireNextImageKHR-semaphore-01780";
const SECOND = "VUID-VkAcquireNextImageInfoKHR-semaphore-01782";

export default defineRule({
  name: "acquire-signals-nothing",
  ids: [FIRST, SECOND],
  summary: "an image is acquired with neither a semaphore nor a fence",
  explanation: "The display may still be reading the image when the acquire returns.",
  help: "pass a semaphore, and wait on it in the submit that draws to the image",
  when: { vkAcquireNextImageKHR: hasFault },
  vkAcquireNextImageKHR({ event, site, signalsNothing }, report) {
    if (!signalsNothing) return;
    report({
      id: site.command === event ? FIRST : SECOND,
      message: `${site.command} has neither a semaphore nor a fence, so nothing will say when the image is ready`,
    });
  },
});
