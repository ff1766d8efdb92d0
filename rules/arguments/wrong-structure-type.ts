import { StructureType, defineRule, registry, wording, type ChainLink } from "../../src";
import { ENGINE_INFO, ENGINE_LIST_AT, leniency, structuresOf } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

const ENGINE_TYPE = StructureType.VkDataGraphProcessingEngineCreateInfoARM;
const show = (sType: number): string => wording.showEnum("VkStructureType", sType);

/** A link is known only by its sType, so one with the wrong sType has to be told by its contents. */
function looksLikeEngineList({ engineList: { engines } }: ChainLink): boolean {
  const isEngine = ({ type }: { type: number }): boolean =>
    registry.enumerantName("VkPhysicalDeviceDataGraphProcessingEngineTypeARM", type) !== undefined;
  return engines.length > 0 && engines.every(isEngine);
}

export default defineRule({
  name: "wrong-structure-type",
  ids: Object.keys(StructureType).map((name) => `VUID-${name}-sType-sType`),
  summary: "a structure's sType is not its own",
  explanation:
    "Drivers and layers tell structures apart by sType alone. A zeroed structure has the sType of VkApplicationInfo. A link in a pool's chain is taken for a mistyped engine list if it does not belong there, has the contents of one, and the device has VK_ARM_data_graph enabled.",
  help: "set sType to the structure's own value",
  when: {
    anyCall: (key) =>
      structuresOf(key).some(({ name, structure }) => structure.sType !== StructureType[name]),
    vkCreateCommandPool: mayListEngines,
  },
  anyCall(call, report) {
    for (const { name, at, structure } of structuresOf(call)) {
      if (structure.sType === StructureType[name]) continue;
      report({
        id: `VUID-${name}-sType-sType`,
        at: `${at}->sType`,
        message: `${at}->sType is ${show(structure.sType)}, which is not the sType of ${name}`,
        help: `set it to ${show(StructureType[name])}`,
      });
    }
  },
  vkCreateCommandPool({ device, createInfo }, report) {
    if (!device.extensions.has("VK_ARM_data_graph")) return;
    for (const link of createInfo?.chain ?? []) {
      if (link.sType === ENGINE_TYPE || !looksLikeEngineList(link)) continue;
      report({
        id: `VUID-${ENGINE_INFO}-sType-sType`,
        at: `${ENGINE_LIST_AT}.sType`,
        message: `a structure in pCreateInfo->pNext has the contents of ${ENGINE_INFO}, but its sType is ${show(link.sType)}`,
        help: `set it to ${show(ENGINE_TYPE)}`,
        ...(registry.enumerantName("VkStructureType", link.sType) === undefined
          ? leniency(device)
          : {}),
      });
    }
  },
});
