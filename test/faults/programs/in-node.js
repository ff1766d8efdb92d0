// A Vulkan program in Node, which makes one mistake between two children of its own.
const { execFileSync } = require("node:child_process");
const koffi = require("koffi");

const head = { sType: "int", pNext: "void *", flags: "uint32_t" };
const names = { layerCount: "int", layers: "void *", extensionCount: "int", extensions: "void *" };
koffi.struct("InstanceInfo", { ...head, application: "void *", ...names });
koffi.struct("QueueInfo", { ...head, family: "int", count: "int", priorities: "float *" });
koffi.struct("DeviceInfo", {
  ...head,
  count: "int",
  queues: "QueueInfo *",
  ...names,
  features: "void *",
});
koffi.struct("PoolInfo", { ...head, family: "int" });

const loader = koffi.load("libvulkan.so.1");

/** Returns the handle that the call writes to its last parameter. */
function make(name, parameters, ...args) {
  const made = [null];
  const result = loader.func(`int ${name}(${parameters}, _Out_ void **)`)(...args, made);
  if (result < 0) throw new Error(`${name} returned ${result}`);
  return made[0];
}

execFileSync("true");
const instance = make("vkCreateInstance", "InstanceInfo *, void *", { sType: 1 }, null);
const gpu = make("vkEnumeratePhysicalDevices", "void *, _Inout_ int *", instance, [1]);
const info = { sType: 3, count: 1, queues: { sType: 2, count: 1, priorities: [1] } };
const device = make("vkCreateDevice", "void *, DeviceInfo *, void *", gpu, info, null);
make("vkCreateCommandPool", "void *, PoolInfo *, void *", device, { sType: 39, family: 99 }, null);
execFileSync("true");
