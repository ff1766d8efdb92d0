// The small Vulkan program of `vkpool doctor`. It runs in a process of its own, since drivers crash.
import { writeSync } from "node:fs";
import { IS_WINDOWS } from "../../system/paths";

/** Printed as `step=detail`, one a line, as each is reached. */
export type ProbeStep = "loader" | "driver" | "pool" | "failure";

const STRUCTURE = { instance: 1, queue: 2, device: 3, pool: 39 };
const DEVICE_NAME = { offset: 20, bytes: 256 };
const PROPERTIES_BYTES = 1024;
const VK_INCOMPLETE = 5;
const NO_SUCH_FAMILY = 99;

const say = (step: ProbeStep, detail: string): void => void writeSync(1, `${step}=${detail}\n`);

type Call = (prototype: string, ...args: unknown[]) => number;

async function openLoader(): Promise<Call> {
  const koffi = await import("koffi");
  const head = { sType: "int", pNext: "void *", flags: "uint32_t" };
  const names = {
    layerCount: "uint32_t",
    layers: "void *",
    extensionCount: "uint32_t",
    extensions: "void *",
  };
  koffi.struct("InstanceInfo", { ...head, application: "void *", ...names });
  koffi.struct("QueueInfo", {
    ...head,
    family: "uint32_t",
    count: "uint32_t",
    priorities: "float *",
  });
  koffi.struct("DeviceInfo", {
    ...head,
    queueCount: "uint32_t",
    queues: "QueueInfo *",
    ...names,
    features: "void *",
  });
  koffi.struct("PoolInfo", { ...head, family: "uint32_t" });
  const loader = koffi.load(IS_WINDOWS ? "vulkan-1.dll" : "libvulkan.so.1");
  return (prototype, ...args) => loader.func(prototype)(...args) as number;
}

function makeFaultyCall(call: Call): void {
  const must = (prototype: string, ...args: unknown[]): void => {
    const result = call(prototype, ...args);
    if (result !== 0 && result !== VK_INCOMPLETE)
      throw new Error(`${/vk\w+/.exec(prototype)?.[0] ?? ""} returned ${result}`);
  };
  const version = new Uint32Array(1);
  must("int vkEnumerateInstanceVersion(void *)", version);
  const [packed = 0] = version;
  say("loader", `${packed >>> 22}.${(packed >>> 12) & 0x3ff}.${packed & 0xfff}`);

  const [instance, physical, device]: [unknown[], unknown[], unknown[]] = [[null], [null], [null]];
  must(
    "int vkCreateInstance(InstanceInfo *, void *, _Out_ void **)",
    { sType: STRUCTURE.instance },
    null,
    instance,
  );
  must(
    "int vkEnumeratePhysicalDevices(void *, _Inout_ uint32_t *, _Out_ void **)",
    instance[0],
    [1],
    physical,
  );
  if (!physical[0]) throw new Error("there is no physical device");
  const properties = Buffer.alloc(PROPERTIES_BYTES);
  call("void vkGetPhysicalDeviceProperties(void *, void *)", physical[0], properties);
  const queues = { sType: STRUCTURE.queue, count: 1, priorities: [1] };
  const deviceInfo = { sType: STRUCTURE.device, queueCount: 1, queues };
  must(
    "int vkCreateDevice(void *, DeviceInfo *, void *, _Out_ void **)",
    physical[0],
    deviceInfo,
    null,
    device,
  );
  const name = properties.subarray(DEVICE_NAME.offset, DEVICE_NAME.offset + DEVICE_NAME.bytes);
  say("driver", name.toString("utf8", 0, name.indexOf(0)));

  const poolInfo = { sType: STRUCTURE.pool, family: NO_SUCH_FAMILY };
  say(
    "pool",
    String(
      call(
        "int vkCreateCommandPool(void *, PoolInfo *, void *, void *)",
        device[0],
        poolInfo,
        null,
        Buffer.alloc(8),
      ),
    ),
  );
  call("void vkDestroyDevice(void *, void *)", device[0], null);
  call("void vkDestroyInstance(void *, void *)", instance[0], null);
}

export async function probe(): Promise<void> {
  try {
    makeFaultyCall(await openLoader());
  } catch (error) {
    say("failure", (error as Error).message);
  }
}
