// What the calls on a device's objects do to the model.
import { disturbsHolders } from "../api/calls";
import type { CallSite, Change } from "../api/views";
import { endingOf } from "../api/wording";
import type { Site } from "../basics/tracked";
import * as lifecycle from "../commands/lifecycle";
import { TrackedBuffer } from "../commands/objects";
import type { TrackedDevice } from "../device/device";
import { BufferRange } from "../objects/addresses";
import { Descriptors } from "../objects/descriptors";
import { SetLayout } from "../objects/layouts";
import { TrackedObject } from "../objects/object";
import { QueryReads } from "../objects/queries";
import type { Search } from "../objects/search";
import type { Effects, ModelCall, NewObject } from "./calls";
import { createSyncPart, destroySyncPart } from "./sync-objects";

function create(device: TrackedDevice, site: Site, made: NewObject): void {
  const { type, key, parent, holds, details } = made;
  // A program may ask for a swapchain's images any number of times.
  if (parent && type.name === "VkImage" && device.objects.get(type.index, key)?.parent === parent)
    return;
  const object = new TrackedObject(type, key, device.model.nextOrdinal(type), site);
  createSyncPart(device, made, site);
  if (!device.objects.add(object)) return;
  object.isAmbiguous = made.isUncertain;
  object.parent = parent;
  if (parent) object.hold(parent);
  for (const held of holds) object.hold(held);
  if (made.requires) object.requires = made.requires;
  const isSet = details instanceof SetLayout && type.name === "VkDescriptorSet";
  object.details = isSet ? new Descriptors(object, details) : details;
}

function invalidateHolders(search: Search | undefined, change: Change, call: CallSite): void {
  if (!search) return;
  for (const hold of search.takeValidHolds()) {
    if (hold.buffer instanceof TrackedBuffer && !hold.buffer.invalidatedBy)
      lifecycle.invalidate([hold.buffer], { cause: "object-changed", call, hold, change });
  }
}

/** Which of two twins a child came from is unknown, so such a child stays, and is never accused. */
function endChildren(device: TrackedDevice, parent: TrackedObject, site: CallSite): void {
  for (const child of parent.children) {
    child.isAmbiguous ||= parent.isAmbiguous;
    if (child.isAmbiguous) child.parent = undefined;
    else if (device.objects.remove(child)) child.end(site, child.search());
  }
  parent.tidy();
}

const hasChildren = ({ type }: TrackedObject): boolean =>
  type === "VkDescriptorPool" || type === "VkSwapchainKHR";

function destroy(device: TrackedDevice, object: TrackedObject, site: Site): void {
  // A call may list one twice.
  if (object.destroyedBy) return;
  const search = object.search();
  if (search) invalidateHolders(search, endingOf(site), site);
  destroySyncPart(device, object, site);
  if (hasChildren(object)) endChildren(device, object, site);
  if (device.objects.remove(object)) object.end(site, search);
}

function updateSets({ updates, unreadSet, site }: ModelCall<"updateDescriptorSets">): void {
  let invalidated: TrackedObject | undefined;
  for (const run of updates) {
    if (run.set !== invalidated && disturbsHolders(run))
      invalidateHolders((invalidated = run.set).search(), "updated", site);
    run.set.detailsAs(Descriptors)?.update(run);
  }
  if (unreadSet) unreadSet.details = undefined;
}

/** Objects that vkpool has not seen being created, and cannot doubt. */
export function adopt({ device, site, unseen }: ModelCall<"vkCmd">): void {
  for (const { type, key } of unseen) {
    if (!device.objects.get(type.index, key))
      create(device, site, { type, key, holds: [], isUncertain: true });
  }
}

export const OBJECT_EFFECTS = {
  createObjects({ device, site, created, isDeferred }) {
    device.mayHaveUnseenPipelines ||= isDeferred;
    for (const made of created) create(device, site, made);
  },
  bindMemory({ bindings }) {
    for (const { resource, memory } of bindings) resource.hold(memory);
  },
  getAddress({ device, object, address, site }) {
    if (address !== 0n && object?.details instanceof BufferRange)
      device.objects.addresses.add(object, object.details, address, site.order);
  },
  destroyObjects({ device, site, objects }) {
    for (const object of objects) destroy(device, object, site);
  },
  vkResetDescriptorPool({ device, site, descriptorPool }) {
    if (!descriptorPool) return;
    invalidateHolders(descriptorPool.search(), "reset", site);
    endChildren(device, descriptorPool, site);
  },
  updateDescriptorSets: updateSets,
  readQueries({ queryPool, first, count, isPartial, site }) {
    if (!queryPool || isPartial) return;
    queryPool.details ??= new QueryReads();
    queryPool.detailsAs(QueryReads)?.note(first, count, site.number);
  },
} satisfies Partial<Effects>;
