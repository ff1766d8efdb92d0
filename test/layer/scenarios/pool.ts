// Allocating, freeing, resetting, trimming and destroying.
import { after, type Suite } from "../../harness/suite";

const SETUP = `
  pool p
  allocate p a`;

export const POOL: Suite = {
  anyDriver: {
    ...after(SETUP, {
      "an allocation's sType and chain": `
        allocate p x sType=0 => VkCommandBufferAllocateInfo-sType-sType
        allocate p x chain=fence-info => VkCommandBufferAllocateInfo-pNext-pNext`,
      "an undefined level": `
        allocate p s level=secondary
        allocate p x level=2 => VkCommandBufferAllocateInfo-level-parameter`,
      "allocating from no pool": `
        allocate null x => VkCommandBufferAllocateInfo-commandPool-parameter
        allocate garbage x => VkCommandBufferAllocateInfo-commandPool-parameter`,
      "no allocate info": `
        allocate p x info=null => vkAllocateCommandBuffers-pAllocateInfo-parameter`,
      "allocating no buffers": `
        allocate p x count=0 => vkAllocateCommandBuffers-pAllocateInfo::commandBufferCount-arraylength`,
      "nowhere to put the buffers": `
        allocate p x out=null => vkAllocateCommandBuffers-pCommandBuffers-parameter`,
      "freeing no buffers": `
        free p null
        free p a count=0 => vkFreeCommandBuffers-commandBufferCount-arraylength`,
      "freeing from no array": `
        free p a,null
        free p a array=null => vkFreeCommandBuffers-pCommandBuffers-00048`,
      "freeing into no pool": `
        allocate p b
        free p b
        free garbage a => vkFreeCommandBuffers-commandPool-parameter`,
      "freeing into another pool": `
        pool r
        allocate r b,c
        free r b
        free p c => vkFreeCommandBuffers-pCommandBuffers-parent
        free r c`,
      "freeing a pending buffer": `
        allocate p b,c
        record a,b,c
        free p c
        submit q a
        free p b,a => vkFreeCommandBuffers-pCommandBuffers-00047
        free p b
        idle q
        free p a`,
      "resetting a pool with a pending buffer": `
        record a
        reset-pool p
        record a
        submit q a
        reset-pool p => vkResetCommandPool-commandPool-00040
        trim p
        idle q
        reset-pool p`,
      "destroying a pool with a pending buffer": `
        pool r
        destroy r
        record a
        submit q a
        destroy p => vkDestroyCommandPool-commandPool-00041
        idle q
        destroy p`,
      "undefined pool reset flags": `
        reset-pool p flags=release
        reset-pool p flags=0x10 => vkResetCommandPool-flags-parameter`,
      "trim flags": `
        trim p
        trim p khr
        trim p flags=1 => vkTrimCommandPool-flags-zerobitmask
        trim p flags=1 khr => vkTrimCommandPool-flags-zerobitmask`,
      "a pool that never was": `
        reset-pool p
        trim p
        destroy null
        reset-pool null => vkResetCommandPool-commandPool-parameter
        reset-pool garbage => vkResetCommandPool-commandPool-parameter
        trim garbage => vkTrimCommandPool-commandPool-parameter
        destroy garbage => vkDestroyCommandPool-commandPool-parameter`,
    }),
    "an allocator at creation only": `
      pool p allocator=host
      destroy p allocator=host
      pool r allocator=host
      destroy r => vkDestroyCommandPool-commandPool-00042`,
    "an allocator at destruction only": `
      pool p
      destroy p
      pool r
      destroy r allocator=host => vkDestroyCommandPool-commandPool-00043`,
    "a pool of another device": `
      device one
      pool p
      allocate p a,b
      reset-pool p
      trim p
      free p b
      device two
      reset-pool p device=two => vkResetCommandPool-commandPool-parent
      trim p device=two => vkTrimCommandPool-commandPool-parent
      free p null device=two => vkFreeCommandBuffers-commandPool-parent
      destroy p device=two => vkDestroyCommandPool-commandPool-parent
      allocate p x device=two => VkCommandBufferAllocateInfo-commandPool-parameter
      free p a`,
  },
  testDriver: {
    "secondaries on a family that cannot execute them": `
      pool p family=transfer
      allocate p s level=secondary
      pool r family=decode
      allocate r a
      allocate r x level=secondary => VkCommandBufferAllocateInfo-level-09660`,
    "allocating on a device with no queues": `
      device d families=-
      pool p allow => vkCreateCommandPool-device-queuecount vkCreateCommandPool-queueFamilyIndex-01937
      allocate p x => vkAllocateCommandBuffers-device-queuecount`,
    "a bad allocator at destruction": `
      pool p allocator=host
      destroy p allocator=host
      pool r allocator=host
      destroy r allocator=garbage => vkDestroyCommandPool-pAllocator-parameter
      destroy r allocator=host no-free => VkAllocationCallbacks-pfnFree-00634`,
    "destroying a device before its pool": `
      device tidy
      pool p
      destroy p
      destroy tidy
      device hasty
      pool r
      destroy hasty => vkDestroyDevice-device-05137`,
    "a failed allocation leaves no buffers behind": `
      pool p
      allocate p a
      free p a
      allocate p x returns=OUT_OF_MEMORY
      free p a => vkFreeCommandBuffers-pCommandBuffers-00048`,
  },
};
