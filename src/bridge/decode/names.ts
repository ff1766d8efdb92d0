// Object names and labels, which come back to the program in findings.
import type { HandleMap } from "../../model/basics/collections";
import type { Key, Tracked } from "../../model/basics/tracked";
import type { TrackedDevice } from "../../model/device/device";
import { ObjectType } from "../../vulkan/constants";
import { OBJECT_TYPES } from "../../vulkan/objects";
import { LAYOUT } from "../layout";
import type { Decoder, Decoders } from "./arguments";

const { VkDebugUtilsLabelEXT: Label, VkDebugUtilsObjectNameInfoEXT: NameInfo } = LAYOUT;
const { vkQueueBeginDebugUtilsLabelEXT: LabelCall, vkSetDebugUtilsObjectNameEXT: NameCall } =
  LAYOUT;

/** The one type that can be held, and that VK_EXT_debug_marker numbers otherwise. */
const DEBUG_MARKER_SWAPCHAIN = 27;

function findObject(device: TrackedDevice, type: number, key: Key): Tracked | undefined {
  const byType: Record<number, Pick<HandleMap<Tracked>, "get"> | undefined> = {
    [ObjectType.Queue]: device.queues,
    [ObjectType.Semaphore]: device.semaphores,
    [ObjectType.CommandBuffer]: device.model.buffers,
    [ObjectType.Fence]: device.fences,
    [ObjectType.CommandPool]: device.pools,
  };
  if (type === ObjectType.Device) return device;
  const value = type === DEBUG_MARKER_SWAPCHAIN ? ObjectType.Swapchain : type;
  const index = OBJECT_TYPES.findIndex((known) => known.value === value);
  return byType[type]?.get(key) ?? device.objects.get(index, key);
}

/** The two extensions' structures are alike. */
const setName: Decoder = (args, at) => {
  const { record, device } = args;
  const info = record.item(at + NameCall.pNameInfo, NameInfo.words);
  return args.call("setName", {
    object: findObject(
      device,
      record.u32(info + NameInfo.objectType),
      record.key(info + NameInfo.objectHandle),
    ),
    name: record.text(info + NameInfo.pObjectName),
  });
};

/** The calls on queues and on command buffers are alike. */
function label(on: "queue" | "buffer", action: "begin" | "insert" | "end"): Decoder {
  return (args, at) => {
    const { record, device } = args;
    const info =
      action === "end" ? record.absent : record.item(at + LabelCall.pLabelInfo, Label.words);
    return args.call("label", {
      owner: on === "queue" ? args.find(device.queues, at) : args.find(device.model.buffers, at),
      action,
      label: {
        name: record.text(info + Label.pLabelName),
        color: record.array(info + Label.color, 1, (part) => record.u32(part)),
      },
    });
  };
}

export const NAME_DECODERS = {
  vkSetDebugUtilsObjectNameEXT: setName,
  vkDebugMarkerSetObjectNameEXT: setName,
  vkQueueBeginDebugUtilsLabelEXT: label("queue", "begin"),
  vkQueueInsertDebugUtilsLabelEXT: label("queue", "insert"),
  vkQueueEndDebugUtilsLabelEXT: label("queue", "end"),
  vkCmdBeginDebugUtilsLabelEXT: label("buffer", "begin"),
  vkCmdInsertDebugUtilsLabelEXT: label("buffer", "insert"),
  vkCmdEndDebugUtilsLabelEXT: label("buffer", "end"),
} satisfies Decoders;
