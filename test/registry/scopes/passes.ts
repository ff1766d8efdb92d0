// Render pass objects and dynamic rendering: their moves, and what a secondary says of them.
import type { Device, Handle } from "../support/device";
import { make, makeWith } from "../support/objects";
import { Link, type Members } from "../support/values";
import { command, type Inheritance } from "./moves";

export const Format = { rgba: 37, bgra: 44, depth24: 129, depth32: 130 };
export const Contents = { inline: 0, secondaries: 1, both: 1000451000 };
export const Flag = {
  secondaries: 0x1,
  suspending: 0x2,
  resuming: 0x4,
  dithering: 0x8,
  inline: 0x10,
  customResolve: 0x80,
};

/** The ending of the names of a version's commands. */
export type Version = "" | "2";

export interface Pass {
  version?: Version;
  /** Passes that differ only in this are different objects. */
  name?: string;
  info?: Members;
}

export const subpasses = (count: number): Pass => ({ info: { pSubpasses: Array(count).fill({}) } });

/** A barrier may stand in it. */
export const SELF_DEPENDENT: Pass = { info: { pDependencies: [{ srcSubpass: 0, dstSubpass: 0 }] } };

export const renderPassOf = (vk: Device, pass: Pass): Handle =>
  vk.shared(`pass ${JSON.stringify(pass)}`, () =>
    vk.name(
      makeWith(vk, `vkCreateRenderPass${pass.version ?? ""}`, pass.info),
      pass.name ?? "pass",
    ),
  );

export const framebufferOf = (vk: Device, pass: Pass, name = "target"): Handle =>
  vk.shared(`${name} ${JSON.stringify(pass)}`, () =>
    vk.name(
      make(vk, "VkFramebuffer", { renderPass: renderPassOf(vk, pass), pAttachments: 0 }),
      name,
    ),
  );

interface Begin {
  version?: Version;
  contents?: number;
  framebuffer?: string;
}

const contentsIn = (version: Version, contents = Contents.inline): Members =>
  version ? { pSubpassBeginInfo: { contents } } : { contents };

export const beginPass = (pass: Pass = {}, { version = "", contents, framebuffer }: Begin = {}) =>
  command(`vkCmdBeginRenderPass${version}`, (vk) => ({
    pRenderPassBegin: {
      renderPass: renderPassOf(vk, pass),
      framebuffer: framebufferOf(vk, pass, framebuffer),
    },
    ...contentsIn(version, contents),
  }));

export const nextSubpass = ({ version = "", contents }: Begin = {}) =>
  command(`vkCmdNextSubpass${version}`, () => ({
    ...contentsIn(version, contents),
    ...(version ? { pSubpassEndInfo: {} } : {}),
  }));

export const endPass = command("vkCmdEndRenderPass");
export const FOR_SECONDARIES = { contents: Contents.secondaries };

export const ofPass =
  (pass: Pass = {}, subpass = 0, framebuffer?: string): Inheritance =>
  (vk) => ({
    renderPass: renderPassOf(vk, pass),
    subpass,
    framebuffer: framebuffer === undefined ? 0 : framebufferOf(vk, pass, framebuffer),
  });

/** Attachments are given by their formats, and 0 is none. */
export interface Rendering {
  flags?: number;
  viewMask?: number;
  colors?: number[];
  depth?: number;
  stencil?: number;
  samples?: number;
  pNext?: Link;
}

export const viewOf = (vk: Device, format: number, samples = 1): Handle =>
  vk.shared(`view ${format} ${samples}`, () =>
    make(vk, "VkImageView", { format, image: make(vk, "VkImage", { format, samples }) }),
  );

export const beginRendering = ({ colors = [], depth, stencil, samples, ...rest }: Rendering = {}) =>
  command("vkCmdBeginRendering", (vk) => {
    const attachment = (format?: number) =>
      format === undefined ? 0 : { imageView: format && viewOf(vk, format, samples) };
    return {
      pRenderingInfo: {
        ...rest,
        pColorAttachments: colors.map(attachment),
        pDepthAttachment: attachment(depth),
        pStencilAttachment: attachment(stencil),
      },
    };
  });

export const endRendering = command("vkCmdEndRendering");

export const renderingFor = (given: Rendering = {}) =>
  beginRendering({ ...given, flags: (given.flags ?? 0) | Flag.secondaries });

export const ofRendering =
  ({ colors = [], depth, stencil, samples = 1, ...rest }: Rendering = {}): Inheritance =>
  () => ({
    pNext: new Link("VkCommandBufferInheritanceRenderingInfo", {
      ...rest,
      pColorAttachmentFormats: colors,
      depthAttachmentFormat: depth,
      stencilAttachmentFormat: stencil,
      rasterizationSamples: samples,
    }),
  });

export const suspend = [beginRendering({ flags: Flag.suspending }), endRendering];
export const resume = [beginRendering({ flags: Flag.resuming }), endRendering];
export const wholePass = [beginRendering(), endRendering];
