import { defineRule, wording } from "../../src";
import { poolCreation } from "../shared/state";
import { sameEngine, showEngine } from "../shared/structures";
import { idFor } from "../shared/submit";

const IDS = [
  "VUID-VkSubmitInfo-pCommandBufferInfos-09942",
  "VUID-VkSubmitInfo2-pCommandBufferInfos-09933",
] as const;
const showTypes = (types: number): string =>
  wording.showFlags("VkExternalSemaphoreHandleTypeFlagBits", types);

export default defineRule({
  name: "foreign-engine-semaphore",
  ids: IDS,
  summary: "work for a foreign engine uses a semaphore that the engine cannot share",
  explanation:
    "A foreign engine reaches semaphores through external handles, of the types that vkGetPhysicalDeviceQueueFamilyDataGraphProcessingEnginePropertiesARM reports.",
  help: "create the semaphore with VkExportSemaphoreCreateInfo for one of those handle types, or import it from one",
  when: { vkQueueSubmit: ({ buffer }) => buffer?.pool.hasForeignEngine ?? false },
  vkQueueSubmit(call, report) {
    call.batches.forEach(({ buffers, waits, signals }, batch) => {
      const pools = new Set(
        buffers.flatMap((buffer) => (buffer?.pool.engines.length ? buffer.pool : [])),
      );
      for (const pool of pools) {
        const foreign = pool.family?.engines?.filter(
          (known) => known.isForeign && pool.engines.some((used) => sameEngine(used, known)),
        );
        for (const semaphore of new Set(
          [...waits, ...signals].map((operation) => operation.semaphore),
        )) {
          const engine = foreign?.find(
            ({ semaphoreHandleTypes: types }) =>
              types !== undefined && !(types & semaphore.handleTypes),
          );
          if (!engine) continue;
          report({
            id: idFor(call, IDS),
            at: `pSubmits[${batch}]`,
            message: `${semaphore.label} cannot be shared with the foreign engine ${showEngine(engine)} of ${pool.label}`,
            objects: [semaphore, pool, call.queue],
            related: [poolCreation(pool)],
            notes: [
              `the engine takes ${showTypes(engine.semaphoreHandleTypes ?? 0)}; the semaphore has ${showTypes(semaphore.handleTypes)}`,
            ],
          });
        }
      }
    });
  },
});
