// Decoding the records that describe an instance and a device.
import type { FixedDeviceFacts } from "../../model/device/device";
import type { CallSite, QueueFamily } from "../../model/api/views";
import type { SettingSources } from "../../settings/load";
import { QueueFlag } from "../../vulkan/constants";
import {
  CORE_FEATURES,
  FEATURE_STRUCTS,
  isKnownExtension,
  isNewerVersion,
} from "../../vulkan/registry";
import { LAYOUT } from "../layout";
import type { RecordReader } from "../record";
import { engineAt } from "./commands/structures";

const { Device, Family, FamilyEngine, FeatureBlock, Instance, Setting } = LAYOUT;
const STRING_SETTING = 7;

/** By `VkLayerSettingTypeEXT`: the size of a value, and how to read it. */
const NUMBER_SETTINGS = [
  [4, "readUInt32LE"],
  [4, "readInt32LE"],
  [8, "readBigInt64LE"],
  [4, "readUInt32LE"],
  [8, "readBigUInt64LE"],
  [4, "readFloatLE"],
  [8, "readDoubleLE"],
] as const;

function settingValues(record: RecordReader, at: number): string[] {
  const type = record.u32(at + Setting.type);
  if (type === STRING_SETTING) return record.strings(at + Setting.values);
  const [size, read] = NUMBER_SETTINGS[type] ?? [];
  if (!read) return [];
  const bytes = record.bytes(at + Setting.values);
  return Array.from({ length: bytes.length / size }, (_, index) =>
    String(bytes[read](index * size)),
  );
}

export function decodeInstance(record: RecordReader): {
  sources: SettingSources;
  stderrIsTerminal: boolean;
} {
  const at = record.body;
  const variables = record.strings(at + Instance.environment).map((entry): [string, string] => {
    const [name = "", ...value] = entry.split("=");
    return [name, value.join("=")];
  });
  const api = record.array(at + Instance.settings, Setting.words, (setting) => ({
    key: record.text(setting + Setting.key),
    type: record.u32(setting + Setting.type),
    values: settingValues(record, setting),
  }));
  return {
    sources: {
      environment: Object.fromEntries(variables),
      directory: record.text(at + Instance.directory),
      api,
    },
    stderrIsTerminal: record.flag(at + Instance.stderrIsTerminal),
  };
}

function decodeFeatures(record: RecordReader, at: number): Set<string> {
  const enabled = new Set<string>();
  const add = (span: number, names: readonly string[]): void => {
    record
      .array(span, 1, (value) => record.flag(value))
      .forEach((on, index) => on && enabled.add(names[index] ?? ""));
  };
  add(at + Device.coreFeatures, CORE_FEATURES);
  for (const block of record.array(at + Device.features, FeatureBlock.words, (start) => start)) {
    const type = record.u32(block + FeatureBlock.type);
    // The one other structure that the shim copies is VkPhysicalDeviceFeatures2.
    add(
      block + FeatureBlock.values,
      FEATURE_STRUCTS.find((struct) => struct.type === type)?.features ?? CORE_FEATURES,
    );
  }
  return enabled;
}

function decodeFamily(record: RecordReader, at: number, index: number): QueueFamily {
  const flags = record.u32(at + Family.flags);
  const engines = record.array(at + Family.engines, FamilyEngine.words, (engine) => ({
    ...engineAt(record, engine + FamilyEngine.engine),
    semaphoreHandleTypes: record.flag(engine + FamilyEngine.semaphoreTypesKnown)
      ? record.u32(engine + FamilyEngine.semaphoreTypes)
      : undefined,
  }));
  return {
    index,
    flags: flags & (QueueFlag.Graphics | QueueFlag.Compute) ? flags | QueueFlag.Transfer : flags,
    queueCount: record.u32(at + Family.queueCount),
    engines: record.flag(at + Family.enginesKnown) ? engines : undefined,
  };
}

export function decodeDevice(record: RecordReader, createdBy: CallSite): FixedDeviceFacts {
  const at = record.body;
  const extensions = record.strings(at + Device.extensions);
  return {
    createdBy,
    isNewerThanRegistry:
      isNewerVersion(record.u32(at + Device.apiVersion)) || !extensions.every(isKnownExtension),
    features: decodeFeatures(record, at),
    extensions: new Set(extensions),
    families: record.array(at + Device.families, Family.words, (family, index) =>
      decodeFamily(record, family, index),
    ),
    queueCount: record.u32(at + Device.queueCount),
    protectedNoFault: record.flag(at + Device.protectedNoFault),
    maxNestingLevel: record.u32(at + Device.maxNesting),
    maxTimelineDifference: record.u64(at + Device.maxTimelineDifference),
  };
}
