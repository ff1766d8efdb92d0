// Every place in the registry that names a semaphore or a fence, and the rarer signals and proofs.
import { signatures } from "../../scripts/wire/vulkan-types";
import { COPIED_MEMBERS, INTERCEPTED, type Interception } from "../../src/bridge/intercepted";
import type { CommandBuffer, Device, Handle } from "./support/device";
import { make } from "./support/objects";
import { casesFor, testCases } from "./support/play";
import type { CallOptions } from "./support/script";
import { Link, type Members } from "./support/values";

/** vkpool runs on neither Fuchsia nor Metal. */
const OF_OTHER_SYSTEMS = [
  "VkImportSemaphoreZirconHandleInfoFUCHSIA.semaphore",
  "VkSemaphoreGetZirconHandleInfoFUCHSIA.semaphore",
  "VkExportMetalSharedEventInfoEXT.semaphore",
];

test("every semaphore and fence that a call can name is copied", () => {
  const { commands, structs } = signatures();
  const rows: Record<string, Interception | undefined> = INTERCEPTED;
  const owners = [
    ...commands.map(({ name, parameters }) => [name, parameters, rows[name]?.copies] as const),
    ...structs.map(({ name, members }) => [name, members, COPIED_MEMBERS[name]] as const),
  ];
  const uncopied = owners.flatMap(([owner, declarations, copied = ""]) =>
    declarations
      .filter(([, type]) => /^Vk(Fence|Semaphore|SemaphoreSubmitInfo)$/.test(type))
      .filter(([name]) => !copied.split(" ").includes(name))
      .map(([name]) => `${owner}.${name}`),
  );
  expect(uncopied).toEqual(OF_OTHER_SYSTEMS);
});

const [NOT_READY, INCOMPLETE, OUT_OF_HOST_MEMORY, OUT_OF_DATE] = [1, 5, -1, -1000001004];
const COMPUTE = 1;
const STILL_PENDING = { raises: "vkResetCommandBuffer-commandBuffer-00045" };
const NO_SIGNAL = { raises: "vkQueueSubmit2-semaphore-03873" };

const reset = (buffer: CommandBuffer, options?: CallOptions) =>
  buffer.call("vkResetCommandBuffer", {}, options);

function submitStripes(vk: Device, semaphores: Handle[], options?: CallOptions): CommandBuffer {
  const [plain, commandBuffer] = [vk.recording().end(), vk.recording().end()];
  const pStripeSemaphoreInfos = semaphores.map((semaphore) => ({ semaphore }));
  const pNext = new Link("VkRenderPassStripeSubmitInfoARM", { pStripeSemaphoreInfos });
  const pCommandBufferInfos = [{ commandBuffer: plain }, { commandBuffer, pNext }];
  vk.call("vkQueueSubmit2", { queue: vk.queue(), pSubmits: [{ pCommandBufferInfos }] }, options);
  return commandBuffer;
}

function submitOn(vk: Device, side: "Wait" | "Signal", semaphore: Handle, options?: CallOptions) {
  const pSubmits = [{ [`p${side}SemaphoreInfos`]: [{ semaphore }] }];
  vk.call("vkQueueSubmit2", { queue: vk.queue(COMPUTE), pSubmits }, options);
}

interface TimingExtension {
  /** What gives a present that id. */
  naming: (id: number) => Link;
  /** The test driver writes nothing, so the output is filled in beforehand. */
  read: (vk: Device, swapchain: Handle, ids: number[], options?: CallOptions) => void;
}

function readTimings(vk: Device, swapchain: Handle, timings: Members[], options?: CallOptions) {
  const given = {
    pPastPresentationTimingInfo: { swapchain },
    pPastPresentationTimingProperties: { pPresentationTimings: timings },
  };
  vk.call("vkGetPastPresentationTimingEXT", given, options);
}

const TIMINGS = {
  VK_EXT_present_timing: {
    naming: (id) => new Link("VkPresentId2KHR", { pPresentIds: [id] }),
    read(vk, swapchain, ids, options) {
      const pPresentStages = [{ stage: 1, time: 1000 }];
      const timings = ids.map((presentId) => ({ presentId, pPresentStages }));
      readTimings(vk, swapchain, timings, options);
    },
  },
  VK_GOOGLE_display_timing: {
    naming: (presentID) => new Link("VkPresentTimesInfoGOOGLE", { pTimes: [{ presentID }] }),
    read(vk, swapchain, ids, options) {
      const pPresentationTimings = ids.map((presentID) => ({ presentID }));
      const given = { swapchain, pPresentationTimingCount: [ids.length], pPresentationTimings };
      vk.call("vkGetPastPresentationTimingGOOGLE", given, options);
    },
  },
} satisfies Record<string, TimingExtension>;

/** Renders and presents an image for each id. */
function presentFrames(vk: Device, { naming }: TimingExtension, ids: number[]) {
  const swapchain = make(vk, "VkSwapchainKHR", { presentMode: 2 });
  const queue = vk.queue();
  const frames = ids.map((id, image) => {
    const [buffer, semaphore] = [vk.recording().end(), make(vk, "VkSemaphore")];
    const pSubmits = [{ pCommandBuffers: [buffer], pSignalSemaphores: [semaphore] }];
    vk.call("vkQueueSubmit", { queue, pSubmits });
    return { id, image, buffer, semaphore };
  });
  for (const { id, image, semaphore } of frames) {
    const pPresentInfo = {
      pNext: naming(id),
      pWaitSemaphores: [semaphore],
      pSwapchains: [swapchain],
      pImageIndices: [image],
    };
    vk.call("vkQueuePresentKHR", { queue, pPresentInfo });
  }
  return { swapchain, first: frames[0]!, last: frames.at(-1)! };
}

const SUBMITS = {
  vkQueueSubmit: (commandBuffer: Handle) => ({ pCommandBuffers: [commandBuffer] }),
  vkQueueSubmit2: (commandBuffer: Handle) => ({ pCommandBufferInfos: [{ commandBuffer }] }),
};

testCases({
  "a stripe's semaphore ends one wait, which proves its batch"(vk) {
    const semaphores = [make(vk, "VkSemaphore"), make(vk, "VkSemaphore")];
    const buffer = submitStripes(vk, semaphores);
    vk.destroy(semaphores[0]!, { raises: "vkDestroySemaphore-semaphore-05149" });
    for (const semaphore of semaphores) submitOn(vk, "Wait", semaphore);
    submitOn(vk, "Wait", semaphores[1]!, NO_SIGNAL);
    reset(buffer, STILL_PENDING);
    vk.call("vkQueueWaitIdle", { queue: vk.queue(COMPUTE) });
    reset(buffer);
  },
  "a stripe's semaphore is signalled until it is waited on"(vk) {
    const semaphore = make(vk, "VkSemaphore");
    submitStripes(vk, [semaphore]);
    submitOn(vk, "Signal", semaphore, { raises: "vkQueueSubmit2-semaphore-03868" });
    submitOn(vk, "Wait", semaphore);
    submitOn(vk, "Signal", semaphore);
  },
  "the stripes of a failed submit signal nothing"(vk) {
    const semaphore = make(vk, "VkSemaphore");
    submitStripes(vk, [semaphore], { result: OUT_OF_HOST_MEMORY });
    submitOn(vk, "Wait", semaphore, NO_SIGNAL);
  },

  ...casesFor<TimingExtension>(TIMINGS, (timing) => ({
    "a past timing proves its own present, and no later one"(vk) {
      const { swapchain, first, last } = presentFrames(vk, timing, [1, 2]);
      timing.read(vk, swapchain, []);
      timing.read(vk, swapchain, [1], { result: OUT_OF_DATE });
      reset(first.buffer, STILL_PENDING);
      timing.read(vk, swapchain, [1], { result: INCOMPLETE });
      reset(first.buffer);
      submitOn(vk, "Signal", first.semaphore);
      reset(last.buffer, STILL_PENDING);
      submitOn(vk, "Signal", last.semaphore, { raises: "vkQueueSubmit2-semaphore-03868" });
      timing.read(vk, swapchain, [2]);
      reset(last.buffer);
      vk.destroy(last.semaphore);
    },
    ...casesFor({ "without ids": [0, 0], "with one id twice": [7, 7] }, (ids) => ({
      "a past timing may be of any present"(vk) {
        const { swapchain, last } = presentFrames(vk, timing, ids);
        reset(last.buffer, STILL_PENDING);
        timing.read(vk, swapchain, ids);
        reset(last.buffer);
        submitOn(vk, "Signal", last.semaphore);
      },
    })),
  })),
  "a timing without a time proves nothing until it is complete"(vk) {
    const { swapchain, first } = presentFrames(vk, TIMINGS.VK_EXT_present_timing, [1]);
    const timing = { presentId: 1, pPresentStages: [{ stage: 1 }] };
    readTimings(vk, swapchain, [timing]);
    reset(first.buffer, STILL_PENDING);
    readTimings(vk, swapchain, [{ ...timing, reportComplete: 1 }]);
    reset(first.buffer);
  },
  "asking how many timings there are proves nothing"(vk) {
    const { swapchain, first } = presentFrames(vk, TIMINGS.VK_GOOGLE_display_timing, [1]);
    vk.call("vkGetPastPresentationTimingGOOGLE", { swapchain, pPresentationTimingCount: [1] });
    vk.call("vkGetPastPresentationTimingEXT", {
      pPastPresentationTimingInfo: { swapchain },
      pPastPresentationTimingProperties: { presentationTimingCount: 1 },
    });
    reset(first.buffer, STILL_PENDING);
  },

  ...casesFor(SUBMITS, (batchOf, name) =>
    casesFor({ KHR: "KHR", NV: "NV" }, (vendor) => ({
      "a batch that releases a keyed mutex can be awaited outside Vulkan"(vk) {
        const memory = make(vk, "VkDeviceMemory");
        const submit = (mutexes: Members) => {
          const buffer = vk.recording().end();
          const pNext = new Link(`VkWin32KeyedMutexAcquireReleaseInfo${vendor}`, mutexes);
          vk.call(name, { queue: vk.queue(), pSubmits: [{ ...batchOf(buffer), pNext }] });
          return buffer;
        };
        reset(submit({ pAcquireSyncs: [memory], pAcquireKeys: [0] }), STILL_PENDING);
        reset(submit({ pReleaseSyncs: [memory], pReleaseKeys: [1] }));
      },
    })),
  ),

  "a GPA session whose results are available may be destroyed"(vk) {
    const gpaSession = make(vk, "VkGpaSessionAMD");
    vk.recording()
      .call("vkCmdBeginGpaSessionAMD", { gpaSession })
      .call("vkCmdEndGpaSessionAMD", { gpaSession })
      .end()
      .submit();
    vk.call("vkGetGpaSessionStatusAMD", { gpaSession }, { result: NOT_READY });
    vk.destroy(gpaSession, { raises: "vkDestroyGpaSessionAMD-gpaSession-12408" });
    vk.call("vkGetGpaSessionStatusAMD", { gpaSession });
    vk.destroy(gpaSession);
  },

  "an unpromised value blocks through the batches of one sparse bind"(vk) {
    const timeline = () =>
      make(vk, "VkSemaphore", {
        pNext: new Link("VkSemaphoreTypeCreateInfo", { semaphoreType: 1 }),
      });
    const [gate, link, binary] = [timeline(), timeline(), make(vk, "VkSemaphore")];
    const batch = (wait: Handle, signals: Handle[]) => ({
      pNext: new Link("VkTimelineSemaphoreSubmitInfo", {
        pWaitSemaphoreValues: [1],
        pSignalSemaphoreValues: signals.map(() => 1),
      }),
      pWaitSemaphores: [wait],
      pSignalSemaphores: signals,
    });
    const pBindInfo = [batch(gate, [link]), batch(link, [binary]), batch(binary, [])];
    const given = { queue: vk.queue(), pBindInfo };
    vk.call("vkQueueBindSparse", given, { raises: "vkQueueBindSparse-pWaitSemaphores-03245" });
    vk.call("vkSignalSemaphore", { pSignalInfo: { semaphore: gate, value: 1 } });
    vk.call("vkQueueBindSparse", given);
  },
});
