import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "a device with no queues": `
      device d
      pool p
      device empty families=-
      pool x => vkCreateCommandPool-device-queuecount vkCreateCommandPool-queueFamilyIndex-01937`,
    "allocating on a device with no queues": `
      device d families=-
      pool p allow => vkCreateCommandPool-device-queuecount vkCreateCommandPool-queueFamilyIndex-01937
      allocate p x => vkAllocateCommandBuffers-device-queuecount`,
  },
};
