import type { Call, CallEvent } from "./calls";
import type { Own } from "./device";
import { inheritEvents } from "./event";
import * as lifecycle from "./lifecycle";
import { destroyDevice, destroyPool, freeBuffers, poolActedOn, resetPool } from "./pool-calls";
import { submit } from "./submissions";

export type OwnCall<Event extends CallEvent = CallEvent> = Call<Event, Own>;

function executeCommands({
  buffer,
  secondaries,
  commandCount,
  site,
}: OwnCall<"vkCmdExecuteCommands">): void {
  lifecycle.record(buffer);
  secondaries.forEach((secondary, index) => {
    if (!secondary) return;
    lifecycle.execute(buffer, secondary, site);
    inheritEvents(buffer, secondary, index === secondaries.length - 1 ? commandCount : 0);
  });
}

/** Changes the model as a call that goes to the driver does. Creations need their handles: see pool-calls.ts. */
export function apply(call: OwnCall): void {
  switch (call.event) {
    case "vkDestroyCommandPool":
    case "vkResetCommandPool": {
      const pool = poolActedOn(call);
      if (pool) (call.event === "vkResetCommandPool" ? resetPool : destroyPool)(pool, call.site);
      break;
    }
    case "vkTrimCommandPool":
      if (call.pool) call.device.model.touch(call.pool);
      break;
    case "vkFreeCommandBuffers":
      freeBuffers(call);
      break;
    case "vkBeginCommandBuffer":
      lifecycle.begin(call.buffer, call.beginInfo?.flags ?? 0, call.site);
      break;
    case "vkEndCommandBuffer":
      lifecycle.end(call.buffer, call.commandCount, call.site);
      break;
    case "vkResetCommandBuffer":
      lifecycle.reset(call.buffer, "reset", call.site);
      break;
    case "vkCmd":
      lifecycle.record(call.buffer);
      break;
    case "vkCmdExecuteCommands":
      executeCommands(call);
      break;
    case "vkQueueSubmit":
      submit(call);
      break;
    case "vkResetFences":
      for (const fence of call.fences) fence?.reset(call.site);
      break;
    case "vkDestroyFence":
      if (call.fence) call.device.fences.delete(call.fence.key);
      break;
    case "vkDestroyDevice":
      destroyDevice(call.device, call.site);
      break;
    case "vkCreateCommandPool":
    case "vkAllocateCommandBuffers":
    case "staleBuffer":
    case "threadOverlap":
      break;
  }
}
