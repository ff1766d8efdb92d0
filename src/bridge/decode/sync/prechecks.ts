// Records of the kind Precheck: what rules see of a call that the model takes only once it has returned.
import type { ModelCall } from "../../../model/effects/calls";
import { LAYOUT } from "../../layout";
import { CorruptRecord } from "../../record";
import type { Arguments } from "../arguments";
import { createdIn } from "../opt-in";

const NEITHER = { fence: undefined, semaphore: undefined };

/** `call` is the same record, decoded as if the call had returned. */
export function precheckOf(args: Arguments, at: number, call: ModelCall): ModelCall {
  switch (call.event) {
    case "acquire": {
      const { semaphore, fence, signalsNothing } = call;
      return args.call("vkAcquireNextImageKHR", { semaphore, fence, signalsNothing });
    }
    case "waitForSemaphores":
      return args.call("vkWaitSemaphores", { waits: call.waits });
    case "readCounter":
      return args.call("vkGetSemaphoreCounterValue", { semaphore: call.semaphore });
    case "shareFence":
    case "shareSemaphore":
      return args.call(call.sharing.endsWith("import") ? "importPayload" : "exportPayload", {
        ...NEITHER,
        ...(call.event === "shareFence" ? { fence: call.fence } : { semaphore: call.semaphore }),
        isCopy: call.sharing === "export of a signal",
      });
    case "waitForFences": {
      const stall = at + LAYOUT.vkWaitForFences.stall;
      return args.call("stalledWait", {
        fences: call.fences,
        any: call.any,
        waitedMilliseconds: args.record.u32(stall + LAYOUT.Stall.waitedMilliseconds),
        quietMilliseconds: args.record.u32(stall + LAYOUT.Stall.quietMilliseconds),
      });
    }
    case "createObjects":
      return createdIn(args, call);
    default:
      throw new CorruptRecord("a call that has no precheck was sent as one");
  }
}
