// Object names and labels, which come back to the program in findings.
import type { RegionKind } from "../../../model/api/scopes";
import type { HandleMap } from "../../../model/basics/collections";
import type { Key, Tracked } from "../../../model/basics/tracked";
import type { TrackedDevice } from "../../../model/device/device";
import { ObjectType } from "../../../vulkan/constants";
import { OBJECT_TYPES } from "../../../vulkan/objects";
import { LAYOUT } from "../../layout";
import type { Decoder, Decoders } from "../arguments";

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

/** The calls on queues and on command buffers are alike, and so are those for markers. */
function label(
  on: "queue" | "buffer",
  event: "beginLabel" | "insertLabel",
  kind: RegionKind = "label",
): Decoder {
  return (args, at) => {
    const { record, device } = args;
    const info = record.item(at + LabelCall.pLabelInfo, Label.words);
    return args.call(event, {
      owner: on === "queue" ? args.find(device.queues, at) : args.find(device.model.buffers, at),
      kind,
      label: {
        name: record.text(info + Label.pLabelName),
        color: record.array(info + Label.color, 1, (part) => record.u32(part)),
      },
    });
  };
}

function endLabel(on: "queue" | "buffer", kind: RegionKind = "label"): Decoder {
  return (args, at) =>
    args.call("endLabel", {
      queue: on === "queue" ? args.find(args.device.queues, at) : undefined,
      buffer: on === "buffer" ? args.find(args.device.model.buffers, at) : undefined,
      kind,
    });
}

export const NAME_DECODERS = {
  vkSetDebugUtilsObjectNameEXT: setName,
  vkDebugMarkerSetObjectNameEXT: setName,
  vkQueueBeginDebugUtilsLabelEXT: label("queue", "beginLabel"),
  vkQueueInsertDebugUtilsLabelEXT: label("queue", "insertLabel"),
  vkQueueEndDebugUtilsLabelEXT: endLabel("queue"),
  vkCmdBeginDebugUtilsLabelEXT: label("buffer", "beginLabel"),
  vkCmdInsertDebugUtilsLabelEXT: label("buffer", "insertLabel"),
  vkCmdEndDebugUtilsLabelEXT: endLabel("buffer"),
  vkCmdDebugMarkerBeginEXT: label("buffer", "beginLabel", "marker"),
  vkCmdDebugMarkerEndEXT: endLabel("buffer", "marker"),
} satisfies Decoders;
