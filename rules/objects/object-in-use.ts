import { defineRule, wording, type CallSite, type DeviceObject, type Report } from "../../src";
import { isPending } from "../shared/preconditions";
import { explainUse } from "../shared/holds";

const IDS = [
  "vkDestroyAccelerationStructureKHR-accelerationStructure-02442",
  "vkDestroyAccelerationStructureNV-accelerationStructure-03752",
  "vkDestroyBuffer-buffer-00922",
  "vkDestroyBufferView-bufferView-00936",
  "vkDestroyDataGraphPipelineSessionARM-session-09793",
  "vkDestroyDescriptorPool-descriptorPool-00303",
  "vkDestroyEvent-event-01145",
  "vkDestroyFramebuffer-framebuffer-00892",
  "vkDestroyGpaSessionAMD-gpaSession-12408",
  "vkDestroyImage-image-01000",
  "vkDestroyImageView-imageView-01026",
  "vkDestroyIndirectCommandsLayoutEXT-indirectCommandsLayout-11114",
  "vkDestroyIndirectCommandsLayoutNV-indirectCommandsLayout-02938",
  "vkDestroyIndirectExecutionSetEXT-indirectExecutionSet-11025",
  "vkDestroyMicromapEXT-micromap-07441",
  "vkDestroyPipeline-pipeline-00765",
  "vkDestroyQueryPool-queryPool-00793",
  "vkDestroyRenderPass-renderPass-00873",
  "vkDestroySampler-sampler-01082",
  "vkDestroyShaderEXT-shader-08482",
  "vkDestroyShaderInstrumentationARM-instrumentation-12374",
  "vkDestroySwapchainKHR-swapchain-01282",
  "vkDestroyTensorARM-tensor-09730",
  "vkDestroyTensorViewARM-tensorView-09750",
  "vkDestroyVideoSessionKHR-videoSession-07192",
  "vkDestroyVideoSessionParametersKHR-videoSessionParameters-07212",
  "vkFreeDescriptorSets-pDescriptorSets-00309",
  "vkFreeMemory-memory-00677",
  "vkResetDescriptorPool-descriptorPool-00313",
].map((id) => `VUID-${id}`);

function check(object: DeviceObject | undefined, site: CallSite, report: Report): void {
  // A few vendors' types have no such rule.
  const id = IDS.find((known) => known.startsWith(`VUID-${site.command}-`));
  const use =
    object &&
    explainUse(object, "put this call off until then, in a list kept for each frame in flight");
  if (id === undefined || !use) return;
  report({
    ...use,
    id,
    at: id.split("-")[2],
    message: `${object.label} ${wording.endingOf(site)} while pending work uses it`,
  });
}

export default defineRule({
  name: "object-in-use",
  ids: IDS,
  summary: "an object is destroyed, freed or reset while pending work uses it",
  explanation:
    "The GPU may still read or write it, which often ends in a lost device. Work uses what its commands name, what those objects hold, such as a view's image and that image's memory, and the descriptors that its shaders refer to. It counts as pending until the program has seen it finish.",
  help: "wait for the work that uses it first",
  when: { destroyObjects: isPending, vkResetDescriptorPool: isPending },
  destroyObjects({ device, objects, site }, report) {
    if (device.isLost) return;
    for (const object of new Set(objects)) check(object, site, report);
  },
  vkResetDescriptorPool({ device, descriptorPool, site }, report) {
    if (!device.isLost) check(descriptorPool, site, report);
  },
});
