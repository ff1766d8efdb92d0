// vkCreateCommandPool.
import { after, type Suite } from "../../harness/suite";

export const CREATE: Suite = {
  anyDriver: {
    "undefined pool flags": `
      pool p flags=transient|reset
      pool x flags=0x80 => VkCommandPoolCreateInfo-flags-parameter ~ 0x80`,
    "a protected pool without the feature": `
      pool p flags=transient
      pool x flags=protected => VkCommandPoolCreateInfo-flags-02860 ~ protectedMemory`,
    "a pool's sType": `
      pool p
      pool x sType=fence-info => VkCommandPoolCreateInfo-sType-sType
      pool x sType=0 => VkCommandPoolCreateInfo-sType-sType`,
    "a stranger in a pool's chain": `
      pool p
      pool x chain=fence-info => VkCommandPoolCreateInfo-pNext-pNext ~ FENCE_CREATE_INFO
      pool x chain=unknown => VkCommandPoolCreateInfo-pNext-pNext`,
    "a family that the physical device lacks": `
      pool p family=0
      pool x family=40 => vkCreateCommandPool-queueFamilyIndex-01937 ~ 40
      pool x family=0xffffffff => vkCreateCommandPool-queueFamilyIndex-01937`,
    "no create info": `
      pool p
      pool x info=null => vkCreateCommandPool-pCreateInfo-parameter`,
    "nowhere to put the pool": `
      pool p
      pool x out=null => vkCreateCommandPool-pCommandPool-parameter`,
    "an allocator with functions missing": `
      pool p allocator=host
      pool r allocator=host no-internal-allocation no-internal-free
      pool x allocator=host no-allocation => VkAllocationCallbacks-pfnAllocation-00632
      pool x allocator=host no-reallocation => VkAllocationCallbacks-pfnReallocation-00633
      pool x allocator=host no-free => VkAllocationCallbacks-pfnFree-00634
      pool x allocator=host no-internal-free => VkAllocationCallbacks-pfnInternalAllocation-00635
      pool x allocator=host no-internal-allocation => VkAllocationCallbacks-pfnInternalAllocation-00635`,
    "everything wrong with a pool at once": `
      pool p
      pool x sType=0 flags=protected|0x80 family=40 chain=fence-info
        => VkCommandPoolCreateInfo-sType-sType VkCommandPoolCreateInfo-flags-parameter VkCommandPoolCreateInfo-flags-02860 VkCommandPoolCreateInfo-pNext-pNext vkCreateCommandPool-queueFamilyIndex-01937`,
    "engines on a driver that has no data graphs": `
      device d gpu=no-data-graph
      pool p
      pool x engines=default => VkCommandPoolCreateInfo-pNext-09908 VkDataGraphProcessingEngineCreateInfoARM-dataGraph-09953`,
  },
  testDriver: {
    "protectedMemory by either structure, and on that device only": `
      device own features=protectedMemory
      pool p flags=protected
      device core features=vulkan11.protectedMemory features2
      pool r flags=protected
      device other features=vulkan11.multiview
      pool x flags=protected => VkCommandPoolCreateInfo-flags-02860
      pool s flags=protected device=own`,
    "a family that the device did not ask for": `
      device all
      pool p family=compute
      device some families=universal,transfer
      pool r family=transfer
      pool x family=compute => vkCreateCommandPool-queueFamilyIndex-01937`,
    "a device with no queues": `
      device d
      pool p
      device empty families=-
      pool x => vkCreateCommandPool-device-queuecount vkCreateCommandPool-queueFamilyIndex-01937`,
    "an unreadable allocator": `
      pool p allocator=host
      pool x allocator=garbage => vkCreateCommandPool-pAllocator-parameter`,
    "a failed creation leaves no pool behind": `
      pool p returns=OUT_OF_MEMORY
      destroy d`,
    "engines without dataGraph": `
      device with features=dataGraph
      pool p family=arm engines=default
      device without features=dataGraphShaderModule
      pool r family=arm
      pool x family=arm engines=default => VkDataGraphProcessingEngineCreateInfoARM-dataGraph-09953`,
    "QCOM engines without dataGraphModel": `
      device with features=dataGraph,dataGraphModel
      pool p family=qcom engines=neural
      device without features=dataGraph
      pool x family=qcom engines=neural => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11844
      pool x family=qcom engines=qcom-compute => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11844`,
    "a stranger that looks like an engine list, on a device without the extension": `
      device d gpu=no-data-graph
      pool p
      pool x engines=default enginesType=fence-info => VkCommandPoolCreateInfo-pNext-pNext`,
    ...after(
      `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
      {
        "engines on a family without data graphs": `
          pool x family=compute engines=default => VkCommandPoolCreateInfo-pNext-09908 VkCommandPoolCreateInfo-pNext-09909`,
        "an engine that the family does not report": `
          pool r family=qcom engines=neural,qcom-compute
          pool x family=arm engines=neural => VkCommandPoolCreateInfo-pNext-09909
          pool x family=qcom engines=neural,default => VkCommandPoolCreateInfo-pNext-09909
          pool x family=qcom engines=neural|foreign => VkCommandPoolCreateInfo-pNext-09909`,
        "a family with foreign QCOM engines": `
          pool r family=qcom
          pool s family=qcom-foreign engines=neural|foreign
          pool x family=qcom-foreign => VkCommandPoolCreateInfo-queueFamilyIndex-11830
          pool x family=qcom-foreign engines=neural => VkCommandPoolCreateInfo-queueFamilyIndex-11830 VkCommandPoolCreateInfo-pNext-09909`,
        "two engine lists": `
          pool x family=arm chain=engines,engines => VkCommandPoolCreateInfo-sType-unique`,
        "one engine twice": `
          pool r family=arm engines=default,default|foreign
          pool x family=arm engines=default,default => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-09918`,
        "an undefined engine type": `
          pool x family=arm engines=77 => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-09956 VkCommandPoolCreateInfo-pNext-09909`,
        "a foreign QCOM engine in company": `
          pool r family=qcom-foreign engines=qcom-compute|foreign
          pool x family=qcom-foreign engines=neural|foreign,qcom-compute|foreign => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11843`,
        "an engine list that is empty or unreadable": `
          pool x family=arm engines=default engineCount=0 => VkDataGraphProcessingEngineCreateInfoARM-processingEngineCount-arraylength
          pool x family=arm engines=default pEngines=null => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter
          pool x family=arm engines=default pEngines=garbage => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter
          pool x family=arm engines=default engineCount=0xffffffff => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter`,
        "an engine list with the wrong sType": `
          pool x family=arm engines=default enginesType=0 => VkDataGraphProcessingEngineCreateInfoARM-sType-sType VkCommandPoolCreateInfo-pNext-pNext
          pool x family=arm chain=fence-info => VkCommandPoolCreateInfo-pNext-pNext`,
      },
    ),
  },
};
