// Every way in which a recording comes to hold an object, as data for `lifetimes.ts`.
import { BIND, IN_USE, PAINTER, PASS, UNUSABLE, images, kernel } from "../../setups/holding";

export interface Hold {
  make: string;
  /** The line through which `c` holds the objects, between the lines that it needs around it. */
  before?: string;
  use: string;
  after?: string;
  command: string;
  /** Each object that is held, with the id for destroying it while that is pending. */
  held: Record<string, string>;
  /** The id for `use` once one of them is gone. Without one, nothing is reported there. */
  dead?: string;
  /** The Khronos layer does not see this hold, and would let lavapipe run on freed memory. */
  unseenByPeer?: true;
}

const buffer = (name: string) => ({ [name]: IN_USE.buffer, [`${name}.memory`]: IN_USE.memory });
const image = (name: string) => ({ [name]: IN_USE.image, [`${name}.memory`]: IN_USE.memory });
const view = (name: string) => ({ [`${name}.view`]: IN_USE.imageView, ...image(name) });

const X = { buffer: { x: IN_USE.buffer }, image: { x: IN_USE.image } };
const BUFFERS = "buffer x,y named";
const MIXED = `${images("x")}\nbuffer y`;

/** `parameter` is the stem of the id, such as "vkCmdCopyBuffer-srcBuffer". */
function named(
  make: string,
  use: string,
  parameter: string,
  held: Hold["held"],
  rest: Partial<Hold> = {},
): Hold {
  const [command = ""] = parameter.split("-");
  return { make, use, command, held, dead: `${parameter}-parameter`, ...rest };
}

const TRANSFERS: Record<string, Hold> = {
  "a copy's source": named(BUFFERS, "copy c x y", "vkCmdCopyBuffer-srcBuffer", buffer("x")),
  "a copy's target": named(BUFFERS, "copy c y x", "vkCmdCopyBuffer-dstBuffer", X.buffer),
  "a copy's source, in a structure": named(
    BUFFERS,
    "copy c x y v2",
    "VkCopyBufferInfo2-srcBuffer",
    X.buffer,
    { command: "vkCmdCopyBuffer2" },
  ),
  "a copy's target, under the KHR alias": named(
    BUFFERS,
    "copy c y x v2 khr",
    "VkCopyBufferInfo2-dstBuffer",
    X.buffer,
    { command: "vkCmdCopyBuffer2" },
  ),
  "a filled buffer, bound by vkBindBufferMemory2": named(
    "buffer x v2 named",
    "clear c x",
    "vkCmdFillBuffer-dstBuffer",
    buffer("x"),
  ),
  "a cleared image": named(images("x"), "clear c x", "vkCmdClearColorImage-image", image("x")),
  "a cleared depth image, bound by vkBindImageMemory2": named(
    images("x", "format=depth v2"),
    "clear c x",
    "vkCmdClearDepthStencilImage-image",
    image("x"),
  ),
  "an upload's image": named(MIXED, "copy c y x", "vkCmdCopyBufferToImage-dstImage", X.image),
  "a download's image": named(MIXED, "copy c x y", "vkCmdCopyImageToBuffer-srcImage", X.image),
  "a copied image": named(images("x,y"), "copy c x y", "vkCmdCopyImage-srcImage", X.image),
  "a blit's target": named(images("x,y"), "blit c y x", "vkCmdBlitImage-dstImage", X.image),
};

const BARRIERS: Record<string, Hold> = {
  "the second buffer of a barrier": named(
    BUFFERS,
    "barrier c on=y,x",
    "VkBufferMemoryBarrier-buffer",
    X.buffer,
    { command: "vkCmdPipelineBarrier" },
  ),
  "the image of a barrier": named(
    MIXED,
    "barrier c on=y,x",
    "VkImageMemoryBarrier-image",
    X.image,
    { command: "vkCmdPipelineBarrier" },
  ),
  "the second buffer of a dependency": named(
    BUFFERS,
    "barrier c on=y,x v2",
    "VkBufferMemoryBarrier2-buffer",
    X.buffer,
    { command: "vkCmdPipelineBarrier2" },
  ),
  "the image of a dependency": named(
    MIXED,
    "barrier c on=y,x v2",
    "VkImageMemoryBarrier2-image",
    X.image,
    { command: "vkCmdPipelineBarrier2" },
  ),
  "a set event": named("event x named", "cmd-set-event c x", "vkCmdSetEvent-event", {
    x: IN_USE.event,
  }),
  "a reset event": named("event x named", "cmd-reset-event c x v2", "vkCmdResetEvent2-event", {
    x: IN_USE.event,
  }),
  "a query pool": named(
    "query-pool x named",
    "reset-queries c x",
    "vkCmdResetQueryPool-queryPool",
    { x: IN_USE.queryPool },
    { after: "timestamp c x" },
  ),
  "a buffer for query results": named(
    "query-pool y\nbuffer x named",
    "copy-results c y x",
    "vkCmdCopyQueryPoolResults-dstBuffer",
    X.buffer,
    { before: "reset-queries c y\ntimestamp c y" },
  ),
  "a predicate": named(
    "buffer x predicate named",
    "begin-conditional c x",
    "VkConditionalRenderingBeginInfoEXT-buffer",
    X.buffer,
    {
      command: "vkCmdBeginConditionalRenderingEXT",
      after: "end-conditional c",
      unseenByPeer: true,
    },
  ),
};

const PAINTING = { before: "begin-pass c pass frame\nbind-pipeline c painter" };
const LIBRARIES = `
  ${PASS}
  pipeline-layout layout -
  shader vs vertex
  shader fs fragment
  pipeline input - parts=vertex-input
  pipeline x vs parts=pre-rasterization layout=layout pass=pass named
  pipeline shading fs parts=fragment-shader|fragment-output layout=layout pass=pass
  pipeline linked - libraries=input,x,shading layout=layout pass=pass`;

const DRAWS: Record<string, Hold> = {
  "a vertex buffer": named(
    `${PAINTER}\n${BUFFERS}`,
    "bind-vertices c y,x",
    "vkCmdBindVertexBuffers-pBuffers",
    buffer("x"),
    { ...PAINTING, after: "draw c\nend-pass c" },
  ),
  "a vertex buffer that nothing draws from": named(
    BUFFERS,
    "bind-vertices c x v2",
    "vkCmdBindVertexBuffers2-pBuffers",
    X.buffer,
  ),
  "an index buffer that another replaces": named(
    BUFFERS,
    "bind-indices c x",
    "vkCmdBindIndexBuffer-buffer",
    X.buffer,
    { after: "bind-indices c y" },
  ),
  "a compute pipeline": named(
    kernel("-", ""),
    "bind-pipeline c kernel",
    "vkCmdBindPipeline-pipeline",
    { kernel: IN_USE.pipeline },
    { after: "dispatch c" },
  ),
  "a graphics pipeline": named(PAINTER, "bind-pipeline c painter", "vkCmdBindPipeline-pipeline", {
    painter: IN_USE.pipeline,
  }),
  "a linked library": named(
    LIBRARIES,
    "bind-pipeline c linked",
    "vkCmdBindPipeline-pipeline",
    {
      x: IN_USE.pipeline,
    },
    { unseenByPeer: true },
  ),
};

const BEGINS_PASS = { command: "vkCmdBeginRenderPass", after: "end-pass c" };
const RENDERS = {
  command: "vkCmdBeginRendering",
  after: "end-rendering c",
  unseenByPeer: true,
} as const;

const PASSES: Record<string, Hold> = {
  "a render pass": named(
    PASS,
    "begin-pass c pass frame",
    "VkRenderPassBeginInfo-renderPass",
    { pass: IN_USE.renderPass },
    BEGINS_PASS,
  ),
  "a framebuffer": named(
    PASS,
    "begin-pass c pass frame",
    "VkRenderPassBeginInfo-framebuffer",
    { frame: IN_USE.framebuffer, ...view("target") },
    BEGINS_PASS,
  ),
  "a framebuffer of vkCmdBeginRenderPass2": named(
    PASS,
    "begin-pass c pass frame v2",
    "VkRenderPassBeginInfo-framebuffer",
    { frame: IN_USE.framebuffer },
    BEGINS_PASS,
  ),
  "an imageless attachment": named(
    `${images("x")}\nrender-pass pass\nframebuffer frame pass x.view imageless`,
    "begin-pass c pass frame views=x.view",
    "VkRenderPassAttachmentBeginInfo-pAttachments",
    view("x"),
    { ...BEGINS_PASS, unseenByPeer: true },
  ),
  "a second colour attachment": named(
    images("x,y"),
    "begin-rendering c y.view,x.view",
    "VkRenderingAttachmentInfo-imageView",
    view("x"),
    RENDERS,
  ),
  "a depth attachment": named(
    images("x", "format=depth"),
    "begin-rendering c - depth=x.view",
    "VkRenderingAttachmentInfo-imageView",
    { "x.view": IN_USE.imageView },
    RENDERS,
  ),
  "a resolve attachment": named(
    `${images("x")}\n${images("y", "samples=4")}`,
    "begin-rendering c y.view:x.view",
    "VkRenderingAttachmentInfo-resolveImageView",
    { "x.view": IN_USE.imageView },
    RENDERS,
  ),
};

const TEXELS = "buffer x named\nview x.view x named";
const TEXEL_VIEW = { "x.view": IN_USE.bufferView, ...buffer("x") };
const SAMPLER = { filter: IN_USE.sampler };

/** For each type of descriptor: how to make its objects, how to write them, and what is then held. */
const DESCRIPTORS: Record<string, [make: string, written: string, held: Hold["held"]]> = {
  storage: [BUFFERS, "x", buffer("x")],
  uniform: [BUFFERS, "x", X.buffer],
  sampler: ["sampler filter named", "filter", SAMPLER],
  sampled: [images("x"), "x.view", view("x")],
  "storage-image": [images("x"), "x.view", { "x.view": IN_USE.imageView }],
  combined: [
    `${images("x")}\nsampler filter named`,
    "x.view:filter",
    { "x.view": IN_USE.imageView, ...SAMPLER },
  ],
  "uniform-texel": [TEXELS, "x.view", TEXEL_VIEW],
  "storage-texel": [TEXELS, "x.view", { "x.view": IN_USE.bufferView }],
};

const DISPATCHES = { before: BIND, use: "dispatch c", command: "vkCmdDispatch", dead: UNUSABLE };

function throughDescriptors(type: string): Record<string, Hold> {
  const [objects = "", written, held = {}] = DESCRIPTORS[type] ?? [];
  const inSet = `${objects}\n${kernel(type, `uses=${type}`)}`;
  const pushed = (make: string, options: string): Hold => ({
    make: `
      ${objects}
      set-layout bindings ${type} push
      pipeline-layout layout bindings
      ${make}`,
    use: `push c layout ${type} ${written} ${options}`,
    command: "vkCmdPushDescriptorSet",
    held,
  });
  const ways = {
    [`a ${type} descriptor`]: { make: `${inSet}\nwrite s ${type} ${written}`, held, ...DISPATCHES },
    [`a pushed ${type} descriptor`]: {
      ...pushed("", ""),
      ...(written === "x" && { dead: "VkDescriptorBufferInfo-buffer-parameter" }),
    },
  };
  // One type for each structure that a template can point at.
  if (!["uniform", "combined", "storage-texel"].includes(type)) return ways;
  return {
    ...ways,
    [`a ${type} descriptor from a template`]: {
      make: `${inSet}\ntemplate form bindings ${type}\nwrite s ${type} ${written} template=form`,
      held,
      ...DISPATCHES,
    },
    [`a copied ${type} descriptor`]: {
      make: `${inSet}\nwrite t ${type} ${written}\ncopy-set t s`,
      held,
      ...DISPATCHES,
    },
    [`a ${type} descriptor pushed by a template`]: pushed(
      `template form layout ${type}`,
      "template=form",
    ),
  };
}

export const HOLDS: Record<string, Hold> = {
  ...TRANSFERS,
  ...BARRIERS,
  ...DRAWS,
  ...PASSES,
  ...Object.assign({}, ...Object.keys(DESCRIPTORS).map(throughDescriptors)),
  "a dynamic storage descriptor": {
    make: `${BUFFERS}\n${kernel("storage-dynamic", "uses=storage")}\nwrite s storage-dynamic x`,
    held: X.buffer,
    ...DISPATCHES,
    before: `${BIND} offsets=1`,
  },
};
