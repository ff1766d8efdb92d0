// Decoding what the shim has heard from the layers below it.
import { LAYOUT } from "../layout";
import type { RecordReader } from "../record";

const { LayerMessage: MessageLayout, LayersHeard, Library } = LAYOUT;
const NameInfo = LAYOUT.VkDebugUtilsObjectNameInfoEXT;

export interface LayerMessage {
  /** The path of the library that spoke. */
  readonly library: string;
  /** The bits of VK_EXT_debug_utils. */
  readonly severity: number;
  readonly type: number;
  readonly id: string;
  readonly text: string;
  readonly objects: readonly { type: number; handle: bigint; name: string }[];
  readonly hasCallbacks: boolean;
}

export function decodeLayersHeard(record: RecordReader): readonly string[] {
  return record.array(record.body + LayersHeard.libraries, Library.words, (at) =>
    record.text(at + Library.path),
  );
}

export function decodeLayerMessage(record: RecordReader): LayerMessage {
  const at = record.body;
  return {
    library: record.text(at + MessageLayout.library),
    severity: record.u32(at + MessageLayout.severity),
    type: record.u32(at + MessageLayout.type),
    id: record.text(at + MessageLayout.id),
    text: record.text(at + MessageLayout.text),
    objects: record.array(at + MessageLayout.objects, NameInfo.words, (object) => ({
      type: record.u32(object + NameInfo.objectType),
      handle: record.u64(object + NameInfo.objectHandle),
      name: record.text(object + NameInfo.pObjectName),
    })),
    hasCallbacks: record.flag(at + MessageLayout.hasCallbacks),
  };
}
