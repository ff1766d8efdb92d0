import { DEVICE, DISPATCH, FINISH, IN_USE, kernel, running } from "./holding";

export const BUFFERS = `
  ${DEVICE}
  buffer x,y named`;

/** The shader uses binding 0 alone. Includes a legal round, from which the shim learns. */
export const DESCRIPTOR_SETS_SETUP = `
  ${BUFFERS}
  ${kernel("storage,storage", "uses=0:storage")}
  template form bindings 0:storage
  write s 0:storage x,x
  write t 0:storage y,y
  ${running(DISPATCH)}
  ${FINISH}
  write s 0:storage x`;

export const update = (line: string, command = "vkUpdateDescriptorSets") => ({
  line,
  command,
  inUse: `${IN_USE.updatedSet} ~ "s" updated`,
});

export const UPDATES = {
  "a write": update("write s 0:storage y"),
  "a write of the same buffer": update("write s 0:storage x"),
  "a write to a binding that no shader uses": update("write s 1:storage y"),
  "the second write of a call": update("write t 0:storage x + 0:storage y set=s"),
  "a copy": update("copy-set t s"),
  "a template": update("write s 0:storage y template=form", "vkUpdateDescriptorSetWithTemplate"),
  "a template, under the KHR alias": update(
    "write s 0:storage y template=form khr",
    "vkUpdateDescriptorSetWithTemplate",
  ),
};

export const ENDS = {
  "a free": {
    line: "free-sets sets t,s",
    command: "vkFreeDescriptorSets",
    inUse: `${IN_USE.freedSet} ~ "s" freed`,
  },
  "a reset of the pool": {
    line: "reset-sets sets",
    command: "vkResetDescriptorPool",
    inUse: `${IN_USE.resetPool} ~ "sets" reset`,
  },
  "destroying the pool": {
    line: "destroy sets",
    command: "vkDestroyDescriptorPool",
    inUse: `${IN_USE.descriptorPool} ~ "sets" destroyed`,
  },
};

export const causeOf = (command: string) =>
  `~ made invalid by: ${command} ~ used by: vkCmdBindDescriptorSets`;
