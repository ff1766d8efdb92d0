// checkRule with semaphores, swapchains, and the handlers that need opting in to.
import { BUILT_IN_RULES } from "../../rules";
import { checkRule, defineRule, type SimulatedDevice } from "../../src";

type Program = (vk: SimulatedDevice) => void;
const brokenBy = (program: Program) => checkRule(BUILT_IN_RULES, program).map(({ rule }) => rule);

function seenBy(handler: string, program: Program) {
  const calls = [];
  checkRule(
    defineRule({ name: "spy", summary: "", help: "", [handler]: (call) => calls.push(call) }),
    program,
  );
  return calls;
}

function recording(vk: SimulatedDevice) {
  const buffer = vk.allocate(vk.createPool());
  vk.begin(buffer);
  return buffer;
}

function executable(vk: SimulatedDevice) {
  const buffer = recording(vk);
  vk.end(buffer);
  return buffer;
}

test("a binary semaphore needs a signal before its wait", () => {
  const waiting = (isSignalled: boolean) =>
    brokenBy((vk) => {
      const semaphore = vk.createSemaphore();
      if (isSignalled) vk.bindSparse({ signals: [semaphore] });
      vk.submit([], { waits: [semaphore] });
    });
  expect([waiting(false), waiting(true)]).toEqual([["wait-without-signal"], []]);
});

test.each<[string, (vk: SimulatedDevice, semaphore) => void, boolean]>([
  ["nothing", () => undefined, false],
  ["a wait for a lower value", (vk, semaphore) => vk.waitSemaphore(semaphore, 1), false],
  ["a wait for its value", (vk, semaphore) => vk.waitSemaphore(semaphore, 2), true],
  ["its counter", (vk, semaphore) => vk.readCounter(semaphore, 2n), true],
  ["an idle queue", (vk) => vk.waitQueueIdle(), true],
])("what %s proves of a timeline's submit", (_, observe, isProof) => {
  const broken = brokenBy((vk) => {
    const semaphore = vk.createSemaphore(0);
    vk.signalSemaphore(semaphore, 1);
    vk.submit([], { signals: [{ semaphore, value: 2 }] });
    observe(vk, semaphore);
    vk.destroySemaphore(semaphore);
  });
  expect(broken).toEqual(isProof ? [] : ["semaphore-in-use"]);
});

test("acquiring an image again proves the work that its present waited for", () => {
  const stateAfter = (image: number) => {
    let buffer;
    const broken = brokenBy((vk) => {
      const [swapchain, fence] = [vk.createSwapchain(), vk.createFence()];
      const [acquired, drawn] = [vk.createSemaphore(), vk.createSemaphore()];
      buffer = executable(vk);
      vk.acquire(swapchain, 0, { semaphore: acquired });
      vk.submit([buffer], { waits: [acquired], signals: [drawn] });
      vk.present(swapchain, 0, { waits: [drawn] });
      vk.acquire(swapchain, image, { fence });
      vk.wait(fence);
    });
    expect(broken).toEqual([]);
    return buffer.state;
  };
  expect([stateAfter(0), stateAfter(1)]).toEqual(["executable", "pending"]);
});

test("a command's arguments have their real types, and default to 0", () => {
  const program: Program = (vk) => {
    const buffer = recording(vk);
    vk.record(buffer, "vkCmdFillBuffer", { size: -1n, data: 7 }, vk.createObject("VkBuffer"));
    vk.record(buffer, "vkCmdSetBlendConstants", { blendConstants: [0.1] });
    vk.record(buffer, "vkCmdDrawIndexed", { vertexOffset: -4 });
    vk.record(buffer, "vkCmdSetDepthTestEnableEXT");
  };
  expect(seenBy("vkCmdFillBuffer", program)).toMatchObject([
    { args: { dstOffset: 0n, size: 2n ** 64n - 1n, data: 7 }, objects: [{ type: "VkBuffer" }] },
  ]);
  const argsIn = (handler: string) => seenBy(handler, program).map(({ args }) => args);
  expect(argsIn("vkCmdSetBlendConstants")).toEqual([
    { blendConstants: [Math.fround(0.1), 0, 0, 0] },
  ]);
  expect(argsIn("vkCmdDrawIndexed")).toMatchObject([{ vertexOffset: -4 }]);
  expect(argsIn("vkCmdSetDepthTestEnable")).toEqual([{ depthTestEnable: false }]);
  expect(seenBy("vkCmd", program)).toHaveLength(4);
});

test("a misspelt argument is refused", () => {
  expect(() =>
    brokenBy((vk) => vk.record(recording(vk), "vkCmdDispatch", { groupCountx: 1 } as object)),
  ).toThrow("vkCmdDispatch has no plain argument groupCountx: it has groupCountX,");
});

test("waits are judged before they prove anything, and creations once the object exists", () => {
  const rule = defineRule({
    name: "spy",
    summary: "",
    help: "",
    vkWaitForFences: ({ fences, args }, report) =>
      report({ message: `${fences[0].status} ${args.timeout}` }),
    vkQueueWaitIdle: ({ queue }, report) => report({ message: queue.label }),
    vkDeviceWaitIdle: ({ site }, report) => report({ message: site.command }),
    createObjects: ({ objects: [made] }, report) =>
      report({ message: `${made.label} of ${made.holds.length}` }),
  });
  const found = checkRule(rule, (vk) => {
    const fence = vk.createFence();
    vk.submit([executable(vk)], { fence });
    vk.wait([fence], { timeout: 5 });
    vk.waitQueueIdle();
    vk.waitIdle();
    vk.createObject("VkImageView", vk.createObject("VkImage"));
  });
  expect(found.map(({ message }) => message)).toEqual([
    "pending 5",
    "queue #1",
    "vkDeviceWaitIdle",
    "image #1 of 0",
    "image view #1 of 1",
  ]);
});
