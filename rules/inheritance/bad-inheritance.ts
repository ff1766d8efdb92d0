import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import type { Problem, Related } from "../../src/engine/rule";
import type { Continuation } from "../../src/model/api/calls";
import type { CallSite, Device } from "../../src/model/api/views";
import type { ContinuationFacts } from "../../src/engine/step";
import { incompatibility } from "../shared/compatibility";
import { missingFeature } from "../shared/features";
import { isGarbage } from "../shared/gates";

type Fault = "09240" | "06002" | "06000" | "06001" | "00055";
const FAULTS: readonly Fault[] = ["09240", "06002", "06000", "06001", "00055"];
const idOf = (fault: Fault): string => `VUID-VkCommandBufferBeginInfo-flags-${fault}`;

function faultsOf(given: ContinuationFacts | undefined, features: ReadonlySet<string>): Fault[] {
  if (!given) return [];
  const { kind, shape, subpass, rendering } = given.pass;
  if (kind === "rendering")
    return !features.has("dynamicRendering") ? ["09240"] : rendering ? [] : ["06002"];
  const checks = {
    "06000": given.isRenderPassDead,
    "06001": shape && subpass >= shape.subpasses.length,
    "00055": given.isFramebufferDead || incompatibility(shape, given.framebufferShape),
  };
  return FAULTS.filter((fault) => fault in checks && checks[fault as keyof typeof checks]);
}

const created = (label: string, call: CallSite | undefined): Related[] =>
  call ? [{ label, call }] : [];

function describe(fault: Fault, given: Continuation, device: Device): Problem {
  const { pass } = given;
  const passCreation = created("render pass created", pass.renderPassCreatedBy);
  switch (fault) {
    case "09240":
      return {
        at: "renderPass",
        message: "without a render pass, but `dynamicRendering` is not enabled",
        ...missingFeature(device, "dynamicRendering", "name the render pass in pInheritanceInfo"),
      };
    case "06002":
      return {
        at: "pNext",
        message: "with neither a render pass nor a VkCommandBufferInheritanceRenderingInfo",
        help: "name the render pass, or for dynamic rendering add that structure to the chain",
      };
    case "06000":
      return { at: "renderPass", message: `in ${pass.label}, which is not a live render pass` };
    case "06001":
      return {
        at: "subpass",
        message: `in subpass ${pass.subpass}, but the last of ${pass.label} is ${(pass.shape?.subpasses.length ?? 0) - 1}`,
        related: passCreation,
      };
    case "00055": {
      const difference = incompatibility(pass.shape, given.framebufferShape);
      if (!difference)
        return {
          at: "framebuffer",
          message: `with ${pass.framebufferLabel}, which is not a live framebuffer`,
        };
      return {
        at: "framebuffer",
        message: `with ${pass.framebufferLabel}, which is not compatible with ${pass.label}`,
        related: [
          ...passCreation,
          ...created("framebuffer's pass created", given.framebufferPassCreatedBy),
        ],
        notes: [
          `${difference.what} is ${difference.first} in the render pass, but ${difference.second} for the framebuffer`,
        ],
        help: "name a framebuffer of that render pass, or VK_NULL_HANDLE",
      };
    }
  }
}

export default defineBuiltInRule({
  name: "bad-inheritance",
  ids: FAULTS.map(idOf),
  summary: "a secondary is begun with RENDER_PASS_CONTINUE, but does not describe a pass",
  explanation:
    "Its inheritance info must name a live render pass and one of its subpasses, and may name a compatible framebuffer. For dynamic rendering it needs a VkCommandBufferInheritanceRenderingInfo instead.",
  help: "fill in pInheritanceInfo with the pass that the secondary will run in",
  when: {
    vkBeginCommandBuffer: ({ beginInfo, continuation, device }) =>
      faultsOf(continuation, device.features).length > 0 &&
      !isGarbage("VkCommandBufferUsageFlagBits", beginInfo?.flags),
  },
  vkBeginCommandBuffer({ buffer, continuation, device }, report) {
    if (!continuation) return;
    for (const fault of faultsOf(continuation, device.features)) {
      const { at = "", message, ...rest } = describe(fault, continuation, device);
      report({
        id: idOf(fault),
        at: `pBeginInfo->pInheritanceInfo->${at}`,
        message: `${buffer.label} is begun to continue a pass ${message}`,
        ...rest,
      });
    }
  },
});
