// Calls on the sessions of VK_AMD_gpa_interface.
import { objectTypeNamed } from "../../../vulkan/objects";
import { LAYOUT } from "../../layout";
import type { Decoders } from "../arguments";

const SESSION = objectTypeNamed("VkGpaSessionAMD").index;

export const SESSION_DECODERS = {
  // A session whose results are available is done with, like a query pool whose results are.
  vkGetGpaSessionStatusAMD: (args, at) =>
    args.call("readQueries", {
      queryPool: args.object(SESSION, at + LAYOUT.vkGetGpaSessionStatusAMD.gpaSession),
      first: 0,
      count: 0,
      isPartial: false,
    }),
} satisfies Decoders;
