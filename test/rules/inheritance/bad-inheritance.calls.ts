// What a secondary says of the render pass object that it continues.
import { make, makeWith } from "../../registry/support/objects";
import { casesFor, type Cases } from "../../registry/support/play";
import { AtEdge, CYCLE, Link, UNREADABLE, type Members } from "../../registry/support/values";
import {
  CONTINUE,
  begunWith,
  command,
  continuing,
  draw,
  end,
  execute,
  fill,
  inheriting,
  lacking,
  legal,
  mistake,
  primary,
  secondary,
  type Recording,
} from "../../registry/scopes/moves";
import {
  Contents,
  FOR_SECONDARIES,
  Format,
  beginPass,
  endPass,
  framebufferOf,
  nextSubpass,
  ofPass,
  ofRendering,
  renderPassOf,
  renderingFor,
  subpasses,
  type Pass,
} from "../../registry/scopes/passes";

const beginId = (number: string) => `VkCommandBufferBeginInfo-flags-${number}`;
const executeId = (ending: string) => `vkCmdExecuteCommands-${ending}`;
const INCOMPATIBLE = executeId("pBeginInfo-06020");
const GARBAGE = 0xbad0;

const [two, continues] = [subpasses(2), continuing(ofPass(), draw)];
const inPass = (pass: Pass, ...secondaries: Recording[]) =>
  primary(beginPass(pass, FOR_SECONDARIES), execute(...secondaries));

const colored = (format: number): Pass => ({
  info: {
    pAttachments: [{ format, samples: 1 }],
    pSubpasses: [{ pColorAttachments: [{ attachment: 0 }] }],
  },
});
const [rgba, bgra] = [colored(Format.rgba), colored(Format.bgra)];

const renderingInfo = (members: Members) =>
  new Link("VkCommandBufferInheritanceRenderingInfo", members);
const WILD_FORMATS = renderingInfo({
  colorAttachmentCount: 0xffffffff,
  pColorAttachmentFormats: UNREADABLE,
});
const WILD = { renderPass: GARBAGE, subpass: 0xffffffff, framebuffer: GARBAGE };

const withSampleCounts = (...pColorAttachmentSamples: number[]) =>
  continuing(
    ofRendering({
      colors: [Format.rgba, Format.rgba],
      pNext: new Link("VkAttachmentSampleCountInfoAMD", { pColorAttachmentSamples }),
    }),
  );

const AT_BEGIN: Cases = {
  "a framebuffer of another pass": mistake(
    beginId("00055"),
    continuing((vk) => ({
      ...ofPass(rgba)(vk),
      framebuffer: framebufferOf(vk, { ...rgba, name: "like" }),
    })),
    continuing((vk) => ({ ...ofPass(rgba)(vk), framebuffer: framebufferOf(vk, bgra) })),
    /R8G8B8A8_UNORM.*B8G8R8A8_UNORM/,
  ),
  "a framebuffer that was never made": mistake(
    beginId("00055"),
    continuing(ofPass()),
    continuing((vk) => ({ ...ofPass()(vk), framebuffer: GARBAGE })),
  ),
  "a render pass that was never made": mistake(
    beginId("06000"),
    continuing(ofPass()),
    continuing(() => ({ renderPass: GARBAGE })),
  ),
  ...casesFor({ renderPass: "06000", framebuffer: "00055" }, (number, member) => ({
    "live, then dead"(vk) {
      const info = ofPass({}, 0, "target")(vk);
      continuing(() => info, end)(vk);
      const buffer = vk.allocate(0, "secondary");
      vk.destroy(member === "renderPass" ? renderPassOf(vk, {}) : framebufferOf(vk, {}));
      const pBeginInfo = { flags: CONTINUE, pInheritanceInfo: info };
      buffer.call("vkBeginCommandBuffer", { pBeginInfo }, { raises: beginId(number) });
    },
  })),
  "a framebuffer outlives the pass that it was made with"(vk) {
    const framebuffer = framebufferOf(vk, rgba);
    const passes = [{ ...rgba, name: "like" }, bgra].map((pass) => renderPassOf(vk, pass));
    vk.destroy(renderPassOf(vk, rgba));
    continuing(() => ({ renderPass: passes[0], framebuffer }))(vk);
    continuing(() => ({ renderPass: passes[1], framebuffer }))(vk, { raises: beginId("00055") });
  },
  "a subpass past the last": mistake(
    beginId("06001"),
    legal(continuing(ofPass(two, 1)), continuing(ofPass(subpasses(3), 2))),
    continuing(ofPass(two, 2)),
  ),
  "no pass at all": mistake(
    beginId("06002"),
    legal(continuing(ofRendering()), secondary()),
    continuing(() => ({})),
  ),
  "no pass at all, without dynamic rendering": lacking(
    "dynamicRendering",
    mistake(
      [beginId("06002"), beginId("09240")],
      legal(continuing(ofPass()), secondary()),
      continuing(() => ({})),
    ),
  ),
  "sample counts for another number of attachments": mistake(
    beginId("06003"),
    withSampleCounts(1, 4),
    withSampleCounts(1),
  ),
  "no render pass, without dynamic rendering": lacking(
    "dynamicRendering",
    mistake(beginId("09240"), legal(continuing(ofPass()), secondary()), continuing(ofRendering())),
  ),
};

const IGNORED: Cases = {
  ...casesFor(
    {
      unreadable: UNREADABLE,
      garbage: GARBAGE,
      "with garbage in it": { ...WILD, pNext: UNREADABLE },
    },
    (pInheritanceInfo) => ({
      "a primary ignores its inheritance info and the flag": mistake(
        "vkCmdDraw-renderpass",
        begunWith(undefined, () => ({ flags: CONTINUE, pInheritanceInfo }), [
          fill,
          beginPass(),
          draw,
          endPass,
          end,
        ]),
        begunWith(undefined, () => ({ flags: CONTINUE, pInheritanceInfo }), [draw]),
      ),
    }),
  ),
  "without the flag the pass is ignored": legal(
    primary(execute(inheriting({ ...WILD, pNext: WILD_FORMATS }, fill)), end),
  ),
  "without the flag a live pass is neither entered nor held"(vk) {
    const buffer = inheriting(ofPass({}, 0, "target")(vk))(vk);
    draw(buffer, { raises: "vkCmdDraw-renderpass" });
    const parent = primary(
      execute(() => buffer),
      end,
    )(vk).submit();
    vk.destroy(framebufferOf(vk, {}));
    vk.destroy(renderPassOf(vk, {}));
    vk.idle();
    parent.submit();
  },
  "with a render pass the rendering info is ignored": legal(
    inPass(
      {},
      continuing((vk) => ({ ...ofPass()(vk), pNext: WILD_FORMATS })),
    ),
  ),
  "without a render pass the subpass and framebuffer are ignored": legal(
    primary(
      renderingFor(),
      execute(continuing((vk) => ({ ...WILD, renderPass: 0, ...ofRendering()(vk) }))),
    ),
  ),
  "no formats are read for no attachments": legal(
    primary(
      renderingFor(),
      execute(
        continuing(() => ({ pNext: renderingInfo({ pColorAttachmentFormats: UNREADABLE }) })),
      ),
    ),
  ),
  "wild pointers in what is read are survived"(vk) {
    const anything = { mayRaiseAnything: true, allow: true };
    const cutShort = renderingInfo({
      pColorAttachmentFormats: new AtEdge([Format.rgba, Format.rgba], 4),
    });
    const chains = [WILD_FORMATS, cutShort, UNREADABLE, CYCLE, new AtEdge(renderingInfo({}), 8)];
    for (const pNext of chains) {
      const buffer = continuing(() => ({ pNext }))(vk, anything);
      primary(
        renderingFor(),
        execute(() => buffer),
      )(vk, anything);
    }
    for (const version of ["", "2"])
      for (const member of ["Attachments", "Subpasses", "Dependencies"]) {
        const counts = { attachmentCount: 0xffffffff, subpassCount: 2, dependencyCount: 2 };
        const renderPass = makeWith(
          vk,
          `vkCreateRenderPass${version}`,
          { ...counts, pSubpasses: [{}, {}], [`p${member}`]: UNREADABLE },
          anything,
        );
        continuing(() => ({ renderPass }))(vk, anything);
      }
    inPass(rgba, continuing(ofPass(bgra)))(vk, { raises: INCOMPATIBLE });
  },
};

const AT_EXECUTE: Cases = {
  ...casesFor(
    {
      "a render pass": [beginPass({}, FOR_SECONDARIES), continues] as const,
      "dynamic rendering": [renderingFor(), continuing(ofRendering())] as const,
    },
    ([begin, fitting]) => ({
      "a secondary without the flag": mistake(
        executeId("pCommandBuffers-00096"),
        legal(primary(begin, execute(fitting, fitting)), primary(execute(secondary()))),
        primary(begin, execute(fitting, secondary())),
        "pCommandBuffers[1]",
      ),
      "its secondary outside it": mistake(
        executeId("pCommandBuffers-00100"),
        legal(primary(begin, execute(fitting)), primary(execute(secondary()))),
        primary(execute(fitting)),
      ),
    }),
  ),
  "of several secondaries without the flag, the first is reported": mistake(
    executeId("pCommandBuffers-00096"),
    inPass({}, continues),
    inPass({}, secondary(), secondary(), secondary()),
    "2 more",
  ),
  "another framebuffer": mistake(
    executeId("pCommandBuffers-00099"),
    inPass({}, continuing(ofPass({}, 0, "target")), continues),
    inPass({}, continuing(ofPass({}, 0, "other"))),
    '"other"',
    '"target"',
  ),
  "the framebuffer of an earlier pass": mistake(
    executeId("pCommandBuffers-00099"),
    primary(
      beginPass({}, { framebuffer: "other" }),
      endPass,
      beginPass({}, FOR_SECONDARIES),
      execute(continuing(ofPass({}, 0, "target"))),
    ),
    primary(
      beginPass({}, { framebuffer: "other" }),
      endPass,
      beginPass({}, FOR_SECONDARIES),
      execute(continuing(ofPass({}, 0, "other"))),
    ),
  ),
  ...casesFor({ "version 1": "", "version 2": "2" } as const, (version) => {
    const begin = (contents: number) => beginPass(two, { version, contents });
    const next = (contents: number) => nextSubpass({ version, contents });
    const [first, second] = [0, 1].map((subpass) => execute(continuing(ofPass(two, subpass))));
    const { inline, secondaries, both } = Contents;
    return {
      "an inline first subpass": mistake(
        executeId("contents-09680"),
        legal(primary(begin(secondaries), first!), primary(begin(both), draw, first!)),
        primary(begin(inline), first!),
      ),
      "an inline later subpass": mistake(
        executeId("None-09681"),
        legal(
          primary(begin(inline), next(secondaries), second!),
          primary(begin(secondaries), next(both), second!),
        ),
        primary(begin(secondaries), next(inline), second!),
      ),
      "a secondary for the subpass before": mistake(
        executeId("pCommandBuffers-06019"),
        primary(begin(secondaries), first!, next(secondaries), second!),
        primary(begin(secondaries), first!, next(secondaries), first!),
        "is 1 here, but 0",
      ),
    };
  }),
  "a secondary for dynamic rendering": mistake(
    INCOMPATIBLE,
    inPass({}, continues),
    inPass({}, continuing(ofRendering())),
  ),
  "a pass with the handle of a dead one"(vk) {
    for (const [{ info }, raises] of [
      [rgba, []],
      [bgra, [INCOMPATIBLE]],
    ] as [Pass, string[]][]) {
      const parent = primary(beginPass(rgba, FOR_SECONDARIES))(vk);
      const renderPass = make(vk, "VkRenderPass", info);
      execute(continuing(() => ({ renderPass })))(parent, { raises });
      vk.destroy(renderPass);
    }
  },
  "twin render passes may be either"(vk) {
    const twin = make(vk, "VkRenderPass", rgba.info);
    const renderPass = make(vk, "VkRenderPass", two.info, { twin });
    inPass(
      rgba,
      continuing(() => ({ renderPass })),
    )(vk);
    continuing(() => ({ renderPass, subpass: 1 }))(vk);
    const begin = command("vkCmdBeginRenderPass", () => ({
      pRenderPassBegin: { renderPass, framebuffer: framebufferOf(vk, rgba) },
    }));
    primary(begin, endPass, begin, nextSubpass(), endPass, end)(vk);
  },
  "twin framebuffers may be of either pass"(vk) {
    const twin = framebufferOf(vk, rgba);
    const framebuffer = make(vk, "VkFramebuffer", { renderPass: renderPassOf(vk, bgra) }, { twin });
    for (const pass of [rgba, bgra]) continuing((vk) => ({ ...ofPass(pass)(vk), framebuffer }))(vk);
  },
};

const NESTED: Cases = {
  "without the flag": mistake(
    executeId("pCommandBuffers-00096"),
    continuing(ofPass(), execute(continues)),
    continuing(ofPass(), execute(secondary())),
  ),
  "with the flag, in one without": mistake(
    executeId("pCommandBuffers-00100"),
    secondary(execute(secondary())),
    secondary(execute(continues)),
  ),
  "for another pass": mistake(
    INCOMPATIBLE,
    inPass(rgba, continuing(ofPass(rgba), execute(continuing(ofPass(rgba))))),
    continuing(ofPass(rgba), execute(continuing(ofPass(bgra)))),
  ),
  "for another subpass": mistake(
    executeId("pCommandBuffers-06019"),
    continuing(ofPass(two, 1), execute(continuing(ofPass(two, 1)))),
    continuing(ofPass(two, 1), execute(continuing(ofPass(two, 0)))),
  ),
  "for another framebuffer": mistake(
    executeId("pCommandBuffers-00099"),
    continuing(ofPass({}, 0, "target"), execute(continuing(ofPass({}, 0, "target")))),
    continuing(ofPass({}, 0, "target"), execute(continuing(ofPass({}, 0, "other")))),
  ),
};

export const CALLS = casesFor(
  { begin: AT_BEGIN, ignored: IGNORED, execute: AT_EXECUTE, "a nested secondary": NESTED },
  (cases) => cases,
);
