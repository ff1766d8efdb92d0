// Two descriptions of a pass that differ in one thing.
import { make } from "../../registry/support/objects";
import { casesFor, type Cases } from "../../registry/support/play";
import { Link, type Members } from "../../registry/support/values";
import {
  command,
  continuing,
  enabling,
  execute,
  legal,
  mistake,
  primary,
  secondary,
} from "../../registry/scopes/moves";
import {
  FOR_SECONDARIES,
  Flag,
  Format,
  beginPass,
  beginRendering,
  ofPass,
  ofRendering,
  renderingFor,
  viewOf,
  type Pass,
  type Rendering,
  type Version,
} from "../../registry/scopes/passes";

const id = (ending: string) => `vkCmdExecuteCommands-${ending}`;
const { rgba, bgra, depth24, depth32 } = Format;
const UNUSED = 0xffffffff;

const refer = (...attachments: number[]) => attachments.map((attachment) => ({ attachment }));
const ATTACHMENTS = [
  { format: rgba, samples: 4 },
  { format: rgba, samples: 1 },
  { format: bgra, samples: 1 },
  { format: depth24, samples: 4 },
  { format: depth32, samples: 4 },
  { format: bgra, samples: 4 },
  { format: rgba, samples: 4 },
];
const SUBPASS = {
  pColorAttachments: refer(0),
  pInputAttachments: refer(1),
  pDepthStencilAttachment: refer(3),
};
const DEPENDENCIES = [
  { srcSubpass: 0, dstSubpass: 1, srcStageMask: 1, dstStageMask: 2 },
  { srcSubpass: UNUSED, dstSubpass: 0, srcStageMask: 1, dstStageMask: 2 },
];
const USUAL = {
  pAttachments: ATTACHMENTS,
  pSubpasses: [SUBPASS, SUBPASS],
  pDependencies: DEPENDENCIES,
};

const lastSubpass = (members: Members) => ({ pSubpasses: [SUBPASS, { ...SUBPASS, ...members }] });
const dependency = (members: Members) => ({
  pDependencies: [DEPENDENCIES[0]!, { ...DEPENDENCIES[1], ...members }],
});
const attachments = (members: Members) => ({
  pAttachments: ATTACHMENTS.map((each) => ({ ...each, ...members })),
});

const densityMap = (attachment: number) =>
  new Link("VkRenderPassFragmentDensityMapCreateInfoEXT", {
    fragmentDensityMapAttachment: { attachment },
  });

const INCOMPATIBLE: Record<string, [change: Members, says: RegExp]> = {
  "a color format": [
    lastSubpass({ pColorAttachments: refer(5) }),
    /color attachment 0 of subpass 1 is \w*R8G8B8A8.* here, but \w*B8G8R8A8/,
  ],
  "a sample count": [
    lastSubpass({ pColorAttachments: refer(1) }),
    /4 samples here, but .* 1 sample /,
  ],
  "an unused color attachment": [lastSubpass({ pColorAttachments: refer(UNUSED) }), /but unused/],
  "one more color attachment": [
    lastSubpass({ pColorAttachments: refer(0, 5) }),
    /color attachment 1/,
  ],
  "a depth format": [lastSubpass({ pDepthStencilAttachment: refer(4) }), /D24.*D32/],
  "no depth attachment": [lastSubpass({ pDepthStencilAttachment: 0 }), /depth.*but unused/],
  "an input format": [lastSubpass({ pInputAttachments: refer(2) }), /input attachment 0/],
  "a resolve attachment": [lastSubpass({ pResolveAttachments: refer(1) }), /resolve attachment 0/],
  "a subpass's flags": [lastSubpass({ flags: 1 }), /flags value of subpass 1/],
  "a subpass's bind point": [lastSubpass({ pipelineBindPoint: 1000369003 }), /bind point/],
  "an attachment's flags": [attachments({ flags: 1 }), /and flags 0x1/],
  "the pass's flags": [{ flags: 2 }, /flags value is 0x0 here, but 0x2/],
  "a density map": [{ pNext: densityMap(2) }, /density map is unused here, but \w*B8G8R8A8/],
  "a tile apron": [
    { pNext: new Link("VkRenderPassTileShadingCreateInfoQCOM", { tileApronSize: { width: 1 } }) },
    /apron is 0x0 here, but 1x0/,
  ],
  "one more subpass": [{ pSubpasses: [SUBPASS, SUBPASS, SUBPASS] }, /subpasses is 2 here, but 3/],
  "one dependency less": [
    { pDependencies: DEPENDENCIES.slice(1) },
    /dependencies is 2 here, but 1/,
  ],
  ...Object.fromEntries(
    ["dstSubpass", "srcAccessMask", "dstAccessMask", "dstStageMask", "dependencyFlags"].map(
      (member) => [`a dependency's ${member}`, [dependency({ [member]: 1 }), /a dependency/]],
    ),
  ),
};

const COMPATIBLE: Record<string, Members> = {
  "another object": {},
  "load and store operations": attachments({ loadOp: 1, storeOp: 1, stencilLoadOp: 1 }),
  "the attachments' layouts": attachments({ initialLayout: 1, finalLayout: 1 }),
  "a reference's layout": lastSubpass({ pColorAttachments: [{ attachment: 0, layout: 1 }] }),
  "a like attachment with another number": lastSubpass({ pColorAttachments: refer(6) }),
  "a further reference that is unused": lastSubpass({ pColorAttachments: refer(0, UNUSED) }),
  "resolves that are all unused": lastSubpass({ pResolveAttachments: refer(UNUSED) }),
  "the flags for transfer functions": attachments({ flags: 6 }),
  "a density map that is unused": { pNext: densityMap(UNUSED) },
  "an attachment that nothing refers to": { pAttachments: [...ATTACHMENTS, ATTACHMENTS[0]!] },
  "a preserved attachment": lastSubpass({ pPreserveAttachments: [2] }),
  "the size of tile memory": { pNext: new Link("VkTileMemorySizeInfoQCOM", { size: 64 }) },
  "the order of dependencies": { pDependencies: DEPENDENCIES.toReversed() },
};

const inPass = (actual: Pass, inherited: Pass) =>
  primary(beginPass(actual, FOR_SECONDARIES), execute(continuing(ofPass(inherited))));

function objectCases(version: Version): Cases {
  const pass = (change: Members = {}, name?: string): Pass => ({
    version,
    name,
    info: { ...USUAL, ...change },
  });
  const views = (mask: number) =>
    pass(
      version
        ? { pSubpasses: [1, mask].map((viewMask) => ({ ...SUBPASS, viewMask })) }
        : { pNext: new Link("VkRenderPassMultiviewCreateInfo", { pViewMasks: [1, mask] }) },
    );
  const only = (members: Members) =>
    pass({ pSubpasses: [{ ...SUBPASS, ...members }], pDependencies: [] });
  return {
    ...casesFor(INCOMPATIBLE, ([change, says]) => ({
      counts: mistake(
        id("pBeginInfo-06020"),
        legal(inPass(pass(), pass()), inPass(pass(change), pass(change))),
        inPass(pass(), pass(change)),
        says,
      ),
    })),
    ...casesFor(COMPATIBLE, (change) => ({
      "does not count": legal(
        inPass(pass(), pass(change, "like")),
        inPass(pass(change, "like"), pass()),
      ),
    })),
    "a view mask counts": mistake(
      id("pBeginInfo-06020"),
      inPass(views(1), views(1)),
      inPass(views(1), views(3)),
      "view mask of subpass 1",
    ),
    "resolves do not count with one subpass": legal(
      inPass(only({}), only({ pResolveAttachments: refer(1) })),
    ),
    "the other version is compatible": legal(
      inPass(pass(), { ...pass(), version: version ? "" : "2" }),
    ),
  };
}

const [DEPTH, STENCIL] = [2, 4];
const first = (change: Members = {}): Pass => ({ info: { ...USUAL, ...change } });
const second = (change: Members = {}): Pass => ({ ...first(change), version: "2" });
const chained = (type: string, members: Members, more: Members = {}) =>
  lastSubpass({ pNext: new Link(type, members), ...more });
const shadingRate = (attachment: number | undefined, width = 8) =>
  chained("VkFragmentShadingRateAttachmentInfoKHR", {
    pFragmentShadingRateAttachment: attachment === undefined ? 0 : { attachment },
    shadingRateAttachmentTexelSize: { width, height: 8 },
  });
const resolve = (attachment: number, depthResolveMode = 1, stencilResolveMode = 1) =>
  new Link("VkSubpassDescriptionDepthStencilResolve", {
    depthResolveMode,
    stencilResolveMode,
    pDepthStencilResolveAttachment: { attachment },
  });
const resolving = (...given: Parameters<typeof resolve>) =>
  second(lastSubpass({ pNext: resolve(...given) }));
const resolvingDepthOnly = (stencilMode: number) =>
  second({
    pAttachments: [...ATTACHMENTS, { format: 126, samples: 1 }],
    ...lastSubpass({ pNext: resolve(ATTACHMENTS.length, 1, stencilMode) }),
  });
const multiview = (members: Members) =>
  first({ pNext: new Link("VkRenderPassMultiviewCreateInfo", members) });
const reading = (aspectMask: number) =>
  second(lastSubpass({ pInputAttachments: [{ attachment: 3, aspectMask }] }));
const rendersWith = (multisampledRenderToSingleSampledEnable: number) =>
  second(
    chained("VkMultisampledRenderToSingleSampledInfoEXT", {
      multisampledRenderToSingleSampledEnable,
      rasterizationSamples: 4,
    }),
  );
const external = (type: string, externalFormat: number) =>
  second(attachments({ format: 0, pNext: new Link(type, { externalFormat }) }));
const access3 = (dstAccessMask3: number) =>
  second(dependency({ pNext: new Link("VkMemoryBarrierAccessFlags3KHR", { dstAccessMask3 }) }));

/** A pass, one that is compatible with it, and one that is not. */
const TRIPLES: Record<string, [Pass, Pass, Pass, says: RegExp]> = {
  "a view offset": [
    second(dependency({ viewOffset: -1 })),
    multiview({ pViewOffsets: [0, -1] }),
    second(dependency({ viewOffset: 1 })),
    /view offset -1 here, but .* view offset 1 /,
  ],
  "a view offset of version 1": [
    first(),
    multiview({ pViewOffsets: [0, 0] }),
    multiview({ pViewOffsets: [1, 0] }),
    /view offset 1/,
  ],
  "correlated views": [
    second({ pCorrelatedViewMasks: [3, 12] }),
    multiview({ pCorrelationMasks: [12, 3] }),
    multiview({ pCorrelationMasks: [3] }),
    /\[0x3, 0xc\] here, but \[0x3\]/,
  ],
  "a shading rate attachment": [
    first(),
    second(shadingRate(undefined)),
    second(shadingRate(2)),
    /shading rate attachment of subpass 1 is unused/,
  ],
  "an unused shading rate attachment": [
    second(shadingRate(UNUSED, 8)),
    second(shadingRate(UNUSED, 16)),
    second(shadingRate(1)),
    /shading rate attachment/,
  ],
  "a shading rate's texel size": [
    second(shadingRate(0)),
    second(shadingRate(6)),
    second(shadingRate(0, 16)),
    /8x8 here, but 16x8/,
  ],
  "a depth resolve": [first(), resolving(UNUSED), resolving(3), /stencil resolve attachment/],
  "a depth resolve mode": [resolving(3), resolving(3), resolving(3, 2), /depth resolve mode/],
  "a stencil resolve mode": [
    resolving(3),
    resolving(3),
    resolving(3, 1, 4),
    /stencil resolve mode/,
  ],
  "a mode for a missing aspect": [
    resolvingDepthOnly(0),
    resolvingDepthOnly(1),
    resolving(3),
    /D32/,
  ],
  "rendering to single-sampled": [first(), rendersWith(0), rendersWith(1), /is 0 here, but 4/],
  ...Object.fromEntries(
    ["VkExternalFormatANDROID", "VkExternalFormatOHOS"].map((type) => [
      type,
      [external(type, 7), external(type, 7), external(type, 8), /external format 0x7.*0x8/],
    ]),
  ),
  "a dependency's third access mask": [first(), access3(0), access3(1), /0x0 and 0x1/],
};

const onlySubpass = (members: Members) =>
  second({ pSubpasses: [{ ...SUBPASS, ...members }], pDependencies: [] });

const EXTENDED: Cases = {
  ...casesFor(TRIPLES, ([pass, like, other, says]) => ({
    counts: mistake(
      id("pBeginInfo-06020"),
      legal(inPass(pass, { ...like, name: "like" }), inPass(like, pass), inPass(other, other)),
      inPass(pass, other),
      says,
    ),
  })),
  "a depth resolve does not count with one subpass": legal(
    inPass(onlySubpass({}), onlySubpass({ pNext: resolve(3) })),
  ),
  "an input's aspects do not count": legal(inPass(reading(DEPTH), reading(STENCIL))),
};

const FULL: Rendering = { colors: [rgba, rgba], depth: depth24, stencil: depth24 };
const inRendering = (actual: Rendering, inherited: Rendering) =>
  primary(renderingFor(actual), execute(continuing(ofRendering(inherited))));

/** The pass, and what the secondary says otherwise. */
const MISMATCHES: Record<string, [id: string, Rendering, Rendering, says: RegExp]> = {
  "a flag": ["flags-06026", FULL, { flags: Flag.dithering }, /DITHERING/],
  "the flag for suspending": [
    "flags-06026",
    { flags: Flag.suspending },
    { flags: 0 },
    /SUSPENDING/,
  ],
  "one color attachment less": [
    "colorAttachmentCount-06027",
    FULL,
    { colors: [rgba] },
    /is 2 here, but 1/,
  ],
  "one more, that is unused": [
    "colorAttachmentCount-06027",
    FULL,
    { colors: [rgba, rgba, 0] },
    /is 2 here, but 3/,
  ],
  "the view mask": ["viewMask-06031", { viewMask: 3 }, { viewMask: 1 }, /0x3 here, but 0x1/],
  "a color format": [
    "imageView-06028",
    FULL,
    { colors: [rgba, bgra] },
    /color attachment 1 is \w*R8G8B8A8\w+ here, but \w*B8G8R8A8/,
  ],
  "the order of color formats": [
    "imageView-06028",
    { colors: [rgba, bgra] },
    { colors: [bgra, rgba] },
    /color attachment 0/,
  ],
  "the last of 8 color formats": [
    "imageView-06028",
    { colors: Array(8).fill(rgba) },
    { colors: [...Array(7).fill(rgba), bgra] },
    /color attachment 7/,
  ],
  "no color format": ["imageView-06028", FULL, { colors: [rgba, 0] }, /UNDEFINED/],
  "a format for no color view": [
    "imageView-07606",
    { colors: [rgba, 0] },
    { colors: [rgba, rgba] },
    /color attachment 1 is absent/,
  ],
  "the depth format": [
    "pDepthAttachment-06029",
    FULL,
    { depth: depth32 },
    /depth attachment is \w*D24.*D32/,
  ],
  "no depth format": ["pDepthAttachment-06029", FULL, { depth: 0 }, /UNDEFINED/],
  "the stencil format": [
    "pStencilAttachment-06030",
    FULL,
    { stencil: depth32 },
    /stencil attachment is \w*D24.*D32/,
  ],
  "a format for no depth view": [
    "pDepthAttachment-06774",
    { depth: 0 },
    { depth: depth24 },
    /absent/,
  ],
  "a format for no depth attachment": [
    "pDepthAttachment-06774",
    { stencil: depth24 },
    { depth: depth24 },
    /absent/,
  ],
  "a format for no stencil view": [
    "pStencilAttachment-06775",
    { stencil: 0 },
    { stencil: depth24 },
    /absent/,
  ],
  "a format for no stencil attachment": [
    "pStencilAttachment-06775",
    { depth: depth24 },
    { stencil: depth24 },
    /absent/,
  ],
  "color samples": ["pNext-06035", { colors: [rgba] }, { samples: 4 }, /is 1 here, but 4/],
  "depth samples": ["pNext-06036", { depth: depth24 }, { samples: 4 }, /is 1 here, but 4/],
  "stencil samples": [
    "pNext-06037",
    { stencil: depth24, samples: 2 },
    { samples: 4 },
    /is 2 here, but 4/,
  ],
};

const MIXED = new Link("VkAttachmentSampleCountInfoAMD", { pColorAttachmentSamples: [1] });
const toSingleSampled = (multisampledRenderToSingleSampledEnable: number) =>
  new Link("VkMultisampledRenderToSingleSampledInfoEXT", {
    multisampledRenderToSingleSampledEnable,
    rasterizationSamples: 4,
  });
const [ONE, FOUR] = [{ colors: [rgba] }, { colors: [rgba], samples: 4 }];

const withView = (imageView: Members[string], format: number) =>
  primary(
    command("vkCmdBeginRendering", () => ({
      pRenderingInfo: { flags: Flag.secondaries, pColorAttachments: [{ imageView }] },
    })),
    execute(continuing(ofRendering({ colors: [format] }))),
  );

const RENDERING: Cases = {
  ...casesFor(MISMATCHES, ([ending, actual, change, says]) => {
    const other = { ...actual, ...change };
    return {
      differs: mistake(
        id(ending),
        legal(inRendering(actual, actual), inRendering(other, other)),
        inRendering(actual, other),
        says,
      ),
    };
  }),
  "begun for inline commands": mistake(
    id("flags-06024"),
    inRendering({}, {}),
    primary(beginRendering(), execute(continuing(ofRendering()))),
  ),
  "a secondary for a render pass object": mistake(
    id("pBeginInfo-06025"),
    inRendering({}, {}),
    primary(renderingFor(), execute(continuing(ofPass()))),
  ),
  "the flags for contents do not count": legal(
    inRendering({ flags: Flag.inline }, {}),
    inRendering({}, { flags: Flag.secondaries | Flag.inline }),
  ),
  "samples do not count without attachments": legal(
    inRendering({ colors: [0] }, { colors: [0], samples: 4 }),
  ),
  "with variableMultisampleRate, samples count only beside a color attachment": enabling(
    "variableMultisampleRate",
    mistake(
      id("pNext-06035"),
      inRendering({ depth: depth24 }, { depth: depth24, samples: 4 }),
      inRendering(ONE, FOUR),
    ),
  ),
  "one wrong sample count is one finding": mistake(
    id("pNext-06035"),
    inRendering(ONE, ONE),
    inRendering({ ...ONE, depth: depth24 }, { ...FOUR, depth: depth24 }),
  ),
  "samples count unless they are mixed": mistake(
    id("pNext-06035"),
    inRendering(ONE, { ...FOUR, pNext: MIXED }),
    inRendering(ONE, FOUR),
  ),
  "samples count unless the pass renders to single-sampled": mistake(
    id("pNext-06035"),
    inRendering({ ...ONE, pNext: toSingleSampled(1) }, FOUR),
    inRendering({ ...ONE, pNext: toSingleSampled(0) }, FOUR),
  ),
  "samples count unless the resolve is custom": mistake(
    id("pNext-06035"),
    inRendering({ ...FOUR, flags: Flag.customResolve }, { ...ONE, flags: Flag.customResolve }),
    inRendering(FOUR, ONE),
  ),
  "the view's format counts, not the image's"(vk) {
    const view = make(vk, "VkImageView", {
      format: bgra,
      image: make(vk, "VkImage", { format: rgba, samples: 1 }),
    });
    mistake(id("imageView-06028"), withView(view, bgra), withView(view, rgba))(vk);
  },
  "a view with the handle of a dead one"(vk) {
    const image = make(vk, "VkImage", { format: rgba, samples: 1 });
    for (const format of [rgba, bgra]) {
      const view = make(vk, "VkImageView", { format, image });
      withView(view, rgba)(vk, { raises: format === rgba ? [] : id("imageView-06028") });
      vk.destroy(view);
    }
  },
  "twin views may have either format"(vk) {
    const view = make(vk, "VkImageView", { format: bgra }, { twin: viewOf(vk, rgba) });
    legal(withView(view, rgba), withView(view, bgra))(vk);
  },
  "the last of 100 color formats": mistake(
    id("imageView-06028"),
    inRendering({ colors: Array(100).fill(rgba) }, { colors: Array(100).fill(rgba) }),
    inRendering({ colors: Array(100).fill(rgba) }, { colors: [...Array(99).fill(rgba), bgra] }),
    "color attachment 99",
  ),
  "in a secondary that continues it": mistake(
    id("imageView-06028"),
    continuing(ofRendering(ONE), execute(continuing(ofRendering(ONE)))),
    continuing(ofRendering(ONE), execute(continuing(ofRendering({ colors: [bgra] })))),
  ),
  "in a secondary that begins it": mistake(
    id("pNext-06035"),
    secondary(renderingFor(ONE), execute(continuing(ofRendering(ONE)))),
    secondary(renderingFor(ONE), execute(continuing(ofRendering(FOUR)))),
  ),
};

export const CALLS = casesFor(
  {
    vkCreateRenderPass: objectCases(""),
    vkCreateRenderPass2: objectCases("2"),
    "extended passes": EXTENDED,
    "dynamic rendering": RENDERING,
  },
  (cases) => cases,
);
