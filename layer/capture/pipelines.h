// Which parts of a create info may be read at all.
#pragma once

#include "capture/reading.h"
#include "vulkan_extras.h"

// The parts of a graphics pipeline that the structure describes. The state of the others may be
// garbage.
static inline uint32_t described_parts(const char *from) {
    VkGraphicsPipelineCreateInfo info = READ(VkGraphicsPipelineCreateInfo, from);
    const void *parts =
        find_link(info.pNext, VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_LIBRARY_CREATE_INFO_EXT,
                  sizeof(VkGraphicsPipelineLibraryCreateInfoEXT));
    if (parts)
        return READ(VkGraphicsPipelineLibraryCreateInfoEXT, parts).flags;
    const void *newer = find_link(info.pNext, STYPE_PipelineCreateFlags2CreateInfo,
                                  sizeof(PipelineCreateFlags2CreateInfo));
    uint64_t flags = newer ? READ(PipelineCreateFlags2CreateInfo, newer).flags : info.flags;
    uint32_t linked = READ_LINK(VkPipelineLibraryCreateInfoKHR, info.pNext,
                                VK_STRUCTURE_TYPE_PIPELINE_LIBRARY_CREATE_INFO_KHR)
                          .libraryCount;
    return (flags & VK_PIPELINE_CREATE_LIBRARY_BIT_KHR) || linked ? 0 : UINT32_MAX;
}
