// What the calls on pools and command buffers do to the model.
import { Level, PoolFlag } from "../../vulkan/constants";
import type { CallSite } from "../api/views";
import { addOrCountTwin, removeOrUncountTwin } from "../basics/twins";
import * as lifecycle from "../commands/lifecycle";
import { TrackedBuffer, TrackedPool } from "../commands/objects";
import type { TrackedDevice } from "../device/device";
import type { Model } from "../device/model";
import type { Effects, ModelCall } from "./calls";
import { adopt } from "./objects";

const NO_ENGINES: readonly never[] = [];

function free(
  model: Model,
  buffer: TrackedBuffer,
  event: "freed" | "freed with its pool",
  site: CallSite,
): void {
  if (buffer.freedBy) return;
  lifecycle.free(buffer, event, site);
  model.buffers.delete(buffer.key);
  model.freedBuffers.add(buffer);
}

function endPool(model: Model, pool: TrackedPool, site: CallSite): void {
  while (pool.buffers.last) free(model, pool.buffers.last, "freed with its pool", site);
  pool.destroyedBy = site;
  pool.isAmbiguous = false;
  pool.usage.noteDestruction();
  model.destroyedPools.add(pool);
}

/** Drivers act on the pool that the handle points to, even if it is another device's. */
export function poolActedOn({
  pool,
  badHandles,
}: ModelCall<"vkResetCommandPool" | "vkDestroyCommandPool">): TrackedPool | undefined {
  const named = pool ?? badHandles[0]?.object;
  return named instanceof TrackedPool && !named.destroyedBy ? named : undefined;
}

function createPool({
  device,
  site,
  createInfo,
  allocator,
  made,
}: ModelCall<"vkCreateCommandPool">): void {
  const family = createInfo && device.families[createInfo.queueFamilyIndex];
  const key = made[0];
  if (key === undefined) return;
  const pool = new TrackedPool(device, key, ++device.model.created.pools, site, {
    flags: createInfo?.flags ?? 0,
    family: family?.queueCount ? family : undefined,
    hasAllocator: allocator !== undefined,
    engines: createInfo?.engineList?.engines ?? NO_ENGINES,
  });
  addOrCountTwin(device.pools, pool);
}

function destroyPool(call: ModelCall<"vkDestroyCommandPool">): void {
  const { model } = call.device;
  const pool = poolActedOn(call);
  const owner = call.pool ? call.device : pool && model.ownerOf(pool);
  if (pool && owner && removeOrUncountTwin(owner.pools, pool)) endPool(model, pool, call.site);
}

function resetPool(call: ModelCall<"vkResetCommandPool">): void {
  const pool = poolActedOn(call);
  // Of twins' buffers, nobody knows which are reset.
  if (!pool || pool.isAmbiguous) return;
  const { usedBuffers } = pool;
  // Primaries go first, so that their history does not show them made invalid.
  const primaries: TrackedBuffer[] = [];
  for (const buffer of usedBuffers)
    if (buffer.executes && buffer.level === "primary") primaries.push(buffer);
  for (const primary of primaries) lifecycle.reset(primary, "reset with its pool", call.site);
  while (usedBuffers.last) lifecycle.reset(usedBuffers.last, "reset with its pool", call.site);
  pool.usage.noteReset();
}

/** As permissive as a pool can be, so that its buffers draw no further findings. */
function strayPool(device: TrackedDevice, site: CallSite): TrackedPool {
  const options = {
    flags: PoolFlag.ResetCommandBuffer,
    family: undefined,
    hasAllocator: false,
    engines: [],
  };
  return (device.strayPool ??= new TrackedPool(
    device,
    0,
    ++device.model.created.pools,
    site,
    options,
  ));
}

function allocate({
  device,
  site,
  pool,
  allocateInfo,
  made,
}: ModelCall<"vkAllocateCommandBuffers">): void {
  const { model } = device;
  const level = allocateInfo?.level === Level.Secondary ? "secondary" : "primary";
  for (const key of made) {
    const replaced = model.buffers.get(key);
    if (replaced) free(model, replaced, "freed", site);
    const buffer = new TrackedBuffer(
      pool ?? strayPool(device, site),
      key,
      ++model.created.buffers,
      level,
      site,
    );
    buffer.pool.add(buffer);
    model.buffers.add(buffer);
  }
}

/** Drivers free a buffer from the pool that it is in, whichever pool and device the call names. */
function freeBuffers({
  device: { model },
  site,
  buffers,
  badHandles,
}: ModelCall<"vkFreeCommandBuffers">): void {
  for (const buffer of buffers) if (buffer) free(model, buffer, "freed", site);
  for (const { object } of badHandles)
    if (object instanceof TrackedBuffer) free(model, object, "freed", site);
}

function begin({ buffer, beginInfo, continuation, site }: ModelCall<"vkBeginCommandBuffer">): void {
  lifecycle.begin(buffer, beginInfo?.flags ?? 0, site);
  if (buffer.level === "primary") return;
  const scopes = buffer.ownScopes();
  const inheritance = beginInfo?.inheritance;
  const pass = continuation?.pass;
  const lacksSubpass = pass?.shape !== undefined && pass.subpass >= pass.shape.subpasses.length;
  // After either mistake, which has been reported, nobody knows where it is meant to run.
  scopes.areKnown = inheritance !== undefined && !lacksSubpass;
  if (pass) scopes.continuePass(pass);
  scopes.inheritedQueries = inheritance && {
    occlusionQueryEnable: inheritance.occlusionQueryEnable,
    queryFlags: inheritance.queryFlags,
    pipelineStatistics: inheritance.pipelineStatistics,
  };
}

export function destroyDevice(device: TrackedDevice, site: CallSite): void {
  const { model, pools, strayPool, fences, semaphores, events, swapchains, queues } = device;
  for (const pool of pools) endPool(model, pool, site);
  if (strayPool) endPool(model, strayPool, site);
  model.devices.delete(device);
  // Remembered pools and buffers still point at the device.
  for (const objects of [pools, fences, semaphores, events, swapchains, queues]) objects.clear();
  device.objects.clear();
}

export const POOL_EFFECTS = {
  vkCreateCommandPool: createPool,
  vkDestroyCommandPool: destroyPool,
  vkResetCommandPool: resetPool,
  vkAllocateCommandBuffers: allocate,
  vkFreeCommandBuffers: freeBuffers,
  vkBeginCommandBuffer: begin,
  vkEndCommandBuffer: ({ buffer, commandCount, site }) => lifecycle.end(buffer, commandCount, site),
  vkResetCommandBuffer: ({ buffer, site }) => lifecycle.reset(buffer, "reset", site),
  vkCmd(call) {
    lifecycle.record(call.buffer, call.command, call.site);
    adopt(call);
  },
  vkCmdExecuteCommands: ({ buffer, command, secondaries, commandCount, site }) => {
    lifecycle.record(buffer, command, site);
    lifecycle.execute(buffer, secondaries, commandCount, site);
  },
  vkDestroyDevice: ({ device, site }) => destroyDevice(device, site),
} satisfies Partial<Effects>;
