import { PoolFlag, QueueFlag, UsageFlag, checkRule, defineRule } from "vkpool";
import { namedBuffers, wholePoolResets } from "../../examples/house-rules";
import { BUILT_IN_RULES } from "../../rules";

const rulesBroken = (program, options = {}) =>
  checkRule(BUILT_IN_RULES, program, options).map(({ rule }) => rule);

function recorded(vk, pool, level = "primary", flags = 0) {
  const buffer = vk.allocate(pool, level);
  vk.begin(buffer, flags);
  vk.end(buffer);
  return buffer;
}

test("the example's rules report what they say, and nothing else", () => {
  const program = (name, flags) => (vk) => {
    const buffer = recorded(vk, vk.createPool(flags));
    if (name) vk.setName(buffer, name);
    vk.submit([buffer]);
  };
  const rules = [namedBuffers, wholePoolResets];
  expect(checkRule(rules, program("frame", 0))).toEqual([]);
  expect(checkRule(rules, program("", PoolFlag.ResetCommandBuffer))).toMatchObject([
    { id: "whole-pool-resets", severity: "error", at: "pCreateInfo->flags" },
    {
      id: "named-buffers",
      severity: "warning",
      message: "command buffer #1 is submitted without a name",
    },
  ]);
});

test("a legal use of every simulated call breaks no built-in rule", () => {
  const program = (vk) => {
    const pool = vk.createPool(PoolFlag.ResetCommandBuffer | PoolFlag.Protected);
    vk.trimPool(pool);
    vk.destroyPool(pool);
    const compute = vk.createPool(PoolFlag.ResetCommandBuffer, 1);
    const secondary = recorded(vk, compute, "secondary");
    const primary = vk.allocate(compute);
    const fence = vk.createFence(true);
    vk.begin(primary);
    vk.record(primary, "vkCmdDispatch");
    vk.execute(primary, secondary);
    vk.end(primary);
    vk.resetFence(fence);
    vk.submit([primary], { fence, queue: vk.queue(1) });
    vk.wait(fence);
    vk.submit([primary], { queue: vk.queue(1) });
    vk.waitIdle();
    vk.reset(primary);
    vk.free(primary, secondary);
    vk.resetPool(compute);
    vk.destroyFence(fence);
    vk.destroyPool(compute);
    vk.destroyDevice();
  };
  expect(
    rulesBroken(program, {
      features: ["protectedMemory"],
      families: [QueueFlag.Graphics, QueueFlag.Compute],
    }),
  ).toEqual([]);
});

describe("the grid of states and calls", () => {
  const reach = {
    initial: (vk, pool) => vk.allocate(pool),
    recording(vk, pool) {
      const buffer = vk.allocate(pool);
      vk.begin(buffer);
      return buffer;
    },
    executable: recorded,
    pending(vk, pool) {
      const buffer = recorded(vk, pool, "primary", UsageFlag.OneTimeSubmit);
      vk.submit([buffer]);
      return buffer;
    },
    invalid(vk, pool) {
      const buffer = reach.pending(vk, pool);
      vk.waitIdle();
      return buffer;
    },
  };
  const calls = {
    begin: (vk, buffer) => vk.begin(buffer),
    record: (vk, buffer) => vk.record(buffer, "vkCmdSetLineWidth"),
    end: (vk, buffer) => vk.end(buffer),
    submit: (vk, buffer) => vk.submit([buffer]),
    reset: (vk, buffer) => vk.reset(buffer),
    free: (vk, buffer) => vk.free(buffer),
  };
  // prettier-ignore
  const expected = {
    initial:    ["",                      "not-recording", "not-recording", "not-executable",       "",                    ""],
    recording:  ["begin-while-recording", "",              "",              "not-executable",       "",                    ""],
    executable: ["",                      "not-recording", "not-recording", "",                     "",                    ""],
    pending:    ["begin-while-pending",   "not-recording", "not-recording", "submit-while-pending", "reset-while-pending", "free-while-pending"],
    invalid:    ["",                      "not-recording", "not-recording", "not-executable",       "",                    ""],
  };

  test.each(Object.keys(reach))("%s", (state) => {
    const row = Object.values(calls).map((call) =>
      rulesBroken((vk) => {
        const buffer = reach[state](vk, vk.createPool(PoolFlag.ResetCommandBuffer));
        expect(buffer.state).toBe(state);
        call(vk, buffer);
      }).join(),
    );
    expect(row).toEqual(expected[state]);
  });
});

test("an error in a rule is thrown to the test", () => {
  const broken = defineRule({
    name: "broken",
    summary: "",
    help: "",
    anyCall() {
      throw new Error("oops");
    },
  });
  expect(() => checkRule(broken, (vk) => vk.createPool())).toThrow("oops");
});

describe("scopes", () => {
  const recording =
    (...commands) =>
    (vk) => {
      const buffer = vk.allocate(vk.createPool());
      vk.begin(buffer);
      for (const command of commands) vk.record(buffer, `vkCmd${command}`);
      vk.end(buffer);
    };
  const FRAME = recording(
    "BeginDebugUtilsLabelEXT",
    "BeginRenderPass2KHR",
    "BeginQuery",
    "Draw",
    "EndQuery",
    "Draw",
    "EndRenderPass",
    "EndDebugUtilsLabelEXT",
  );
  const messagesOf = (handlers, program) =>
    checkRule(defineRule({ name: "listing", summary: "", help: "", ...handlers }), program).map(
      ({ message }) => message,
    );
  const listOpen = {
    vkCmd({ buffer, command }, report) {
      if (command.name === "vkCmdDraw")
        report({
          message: buffer.scopes.open
            .map(({ kind, openedBy }) => `${kind} by ${openedBy.command}`)
            .join(),
        });
    },
  };

  test("a rule sees what is open, outermost first", () => {
    const outer = "label by vkCmdBeginDebugUtilsLabelEXT,render pass by vkCmdBeginRenderPass2KHR";
    expect(messagesOf(listOpen, FRAME)).toEqual([`${outer},query by vkCmdBeginQuery`, outer]);
  });

  test("a secondary that continues a pass is inside from its begin", () => {
    const program = (vk) => {
      const buffer = vk.allocate(vk.createPool(), "secondary");
      vk.begin(buffer, UsageFlag.RenderPassContinue);
      vk.record(buffer, "vkCmdDraw");
    };
    expect(messagesOf(listOpen, program)).toEqual(["render pass by vkBeginCommandBuffer"]);
  });

  test("a rule hears each scope command before it takes effect", () => {
    const handlers = {
      scopeCommand: ({ name, action, kind, buffer }, report) =>
        report({ message: `${name}: ${action} ${kind} in ${buffer.scopes.open.length}` }),
    };
    expect(messagesOf(handlers, FRAME)).toEqual([
      "vkCmdBeginRenderPass2: begin render pass in 1",
      "vkCmdBeginQuery: begin query in 2",
      "vkCmdEndQuery: end query in 3",
      "vkCmdEndRenderPass: end render pass in 2",
    ]);
  });

  test.each([
    ["BeginRendering Draw EndRendering", []],
    ["Draw Draw Draw", ["command-out-of-scope"]],
    ["BeginRendering", ["scope-left-open"]],
    ["EndQuery", ["unmatched-end"]],
  ])("the built-in rules judge %s", (commands, expected) => {
    expect(rulesBroken(recording(...commands.split(" ")))).toEqual(expected);
  });
});

describe("objects", () => {
  function clearingThroughView(vk) {
    const memory = vk.createObject("VkDeviceMemory");
    const image = vk.createObject("VkImage", memory);
    const view = vk.createObject("VkImageView", image);
    const buffer = vk.allocate(vk.createPool());
    vk.begin(buffer);
    vk.record(buffer, "vkCmdBindShadingRateImageNV", view);
    vk.end(buffer);
    return { memory, image, view, buffer };
  }

  test("a rule sees what a buffer holds, and the way there", () => {
    const rule = defineRule({
      name: "list-holds",
      summary: "",
      help: "",
      vkEndCommandBuffer({ buffer }, report) {
        for (const { object, through, call } of buffer.holds)
          report({
            message: [call.command, ...through.map(({ kind }) => kind), object.type].join(),
          });
      },
    });
    expect(checkRule(rule, clearingThroughView).map(({ message }) => message)).toEqual([
      "vkCmdBindShadingRateImageNV,VkImageView",
      "vkCmdBindShadingRateImageNV,image view,VkImage",
      "vkCmdBindShadingRateImageNV,image view,image,VkDeviceMemory",
    ]);
  });

  test("a rule hears of a destroy while the object is still held", () => {
    const rule = defineRule({
      name: "list-holders",
      summary: "",
      help: "",
      destroyObjects({ objects, site }, report) {
        for (const { buffer } of objects.flatMap(({ heldBy }) => heldBy))
          report({ message: `${site.command} under ${buffer.label}` });
      },
    });
    const problems = checkRule(rule, (vk) => vk.destroyObject(clearingThroughView(vk).memory));
    expect(problems).toMatchObject([{ message: "vkFreeMemory under command buffer #1" }]);
  });

  test("an object is held once by each recording, and an invalid buffer holds nothing", () => {
    const rule = defineRule({
      name: "count-holds",
      summary: "",
      help: "",
      destroyObjects: ({ objects }, report) =>
        report({ message: `held by ${objects[0].heldBy.length}` }),
      vkResetCommandBuffer: ({ buffer }, report) =>
        report({ message: `holds ${buffer.holds.length}` }),
    });
    const problems = checkRule(rule, (vk) => {
      const memory = vk.createObject("VkDeviceMemory");
      const [source, target] = [0, 1].map(() => vk.createObject("VkBuffer", memory));
      const buffers = [0, 1].map(() => vk.allocate(vk.createPool()));
      for (const buffer of buffers) {
        vk.begin(buffer);
        vk.record(buffer, "vkCmdCopyBuffer", source, target);
        vk.end(buffer);
      }
      vk.destroyObject(memory);
      vk.reset(buffers[0]);
    });
    expect(problems.map(({ message }) => message)).toEqual(["held by 2", "holds 0"]);
  });

  test("two vendors' objects of one kind are numbered together", () => {
    const labels = [];
    checkRule(defineRule({ name: "none", summary: "", help: "", vkCmd() {} }), (vk) => {
      for (const type of ["VkAccelerationStructureKHR", "VkBuffer", "VkAccelerationStructureNV"])
        labels.push(vk.createObject(type).label);
    });
    expect(labels).toEqual(["acceleration structure #1", "buffer #1", "acceleration structure #2"]);
  });

  test.each([
    ["submit destroy", ["object-in-use"]],
    ["destroy submit", ["not-executable"]],
    ["submit wait destroy", []],
  ])("%s", (order, expected) => {
    const program = (vk) => {
      const { image, buffer } = clearingThroughView(vk);
      const steps = {
        submit: () => vk.submit([buffer]),
        wait: () => vk.waitIdle(),
        destroy: () => vk.destroyObject(image),
      };
      for (const step of order.split(" ")) steps[step]();
    };
    expect(rulesBroken(program)).toEqual(expected);
  });
});
