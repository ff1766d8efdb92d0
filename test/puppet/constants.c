// The names that a script may write in place of numbers.
#include "puppet.h"
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    int64_t value;
} constants[] = {
    {"transient", VK_COMMAND_POOL_CREATE_TRANSIENT_BIT},
    {"reset", VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT},
    {"protected", VK_COMMAND_POOL_CREATE_PROTECTED_BIT},
    {"release", VK_COMMAND_POOL_RESET_RELEASE_RESOURCES_BIT},
    {"secondary", VK_COMMAND_BUFFER_LEVEL_SECONDARY},
    {"one-time", VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT},
    {"continue", VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT},
    {"simultaneous", VK_COMMAND_BUFFER_USAGE_SIMULTANEOUS_USE_BIT},
    {"precise", VK_QUERY_CONTROL_PRECISE_BIT},
    {"top", VK_PIPELINE_STAGE_TOP_OF_PIPE_BIT},
    {"vertex", VK_PIPELINE_STAGE_VERTEX_SHADER_BIT},
    {"opaque-fd", VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_OPAQUE_FD_BIT},
    {"sync-fd", VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT},
    {"mailbox", VK_PRESENT_MODE_MAILBOX_KHR},
    {"shared-demand", VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR},
    {"shared-continuous", VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR},

    {"sampler", VK_DESCRIPTOR_TYPE_SAMPLER},
    {"combined", VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER},
    {"sampled", VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE},
    {"storage-image", VK_DESCRIPTOR_TYPE_STORAGE_IMAGE},
    {"uniform-texel", VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER},
    {"storage-texel", VK_DESCRIPTOR_TYPE_STORAGE_TEXEL_BUFFER},
    {"uniform", VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER},
    {"storage", VK_DESCRIPTOR_TYPE_STORAGE_BUFFER},
    {"uniform-dynamic", VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER_DYNAMIC},
    {"storage-dynamic", VK_DESCRIPTOR_TYPE_STORAGE_BUFFER_DYNAMIC},
    {"inline", VK_DESCRIPTOR_TYPE_INLINE_UNIFORM_BLOCK},
    {"after-bind", VK_DESCRIPTOR_BINDING_UPDATE_AFTER_BIND_BIT},
    {"while-pending", VK_DESCRIPTOR_BINDING_UPDATE_UNUSED_WHILE_PENDING_BIT},
    {"partial", VK_DESCRIPTOR_BINDING_PARTIALLY_BOUND_BIT},
    {"variable", VK_DESCRIPTOR_BINDING_VARIABLE_DESCRIPTOR_COUNT_BIT},

    {"rgba", VK_FORMAT_R8G8B8A8_UNORM},
    {"bgra", VK_FORMAT_B8G8R8A8_UNORM},
    {"depth", VK_FORMAT_D16_UNORM},
    {"secondaries", VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS}, // also as a rendering flag
    {"suspending", VK_RENDERING_SUSPENDING_BIT},
    {"resuming", VK_RENDERING_RESUMING_BIT},
    {"vertex-input", VK_GRAPHICS_PIPELINE_LIBRARY_VERTEX_INPUT_INTERFACE_BIT_EXT},
    {"pre-rasterization", VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT},
    {"fragment-shader", VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT},
    {"fragment-output", VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_OUTPUT_INTERFACE_BIT_EXT},
    {"occlusion", VK_QUERY_TYPE_OCCLUSION},
    {"statistics", VK_QUERY_TYPE_PIPELINE_STATISTICS},
    {"timestamp", VK_QUERY_TYPE_TIMESTAMP},
    {"wait", VK_QUERY_RESULT_WAIT_BIT},
    {"partial-results", VK_QUERY_RESULT_PARTIAL_BIT},

    {"buffer", VK_OBJECT_TYPE_BUFFER},
    {"image", VK_OBJECT_TYPE_IMAGE},
    {"memory", VK_OBJECT_TYPE_DEVICE_MEMORY},
    {"pipeline", VK_OBJECT_TYPE_PIPELINE},
    {"descriptor-pool", VK_OBJECT_TYPE_DESCRIPTOR_POOL},

    {"SUCCESS", VK_SUCCESS},
    {"NOT_READY", VK_NOT_READY},
    {"TIMEOUT", VK_TIMEOUT},
    {"EVENT_RESET", VK_EVENT_RESET},
    {"SUBOPTIMAL", VK_SUBOPTIMAL_KHR},
    {"OUT_OF_MEMORY", VK_ERROR_OUT_OF_HOST_MEMORY},
    {"OUT_OF_DEVICE_MEMORY", VK_ERROR_OUT_OF_DEVICE_MEMORY},
    {"DEVICE_LOST", VK_ERROR_DEVICE_LOST},
    {"OUT_OF_DATE", VK_ERROR_OUT_OF_DATE_KHR},

    {"application-info", VK_STRUCTURE_TYPE_APPLICATION_INFO},
    {"fence-info", VK_STRUCTURE_TYPE_FENCE_CREATE_INFO},
    {"device-group", VK_STRUCTURE_TYPE_DEVICE_GROUP_COMMAND_BUFFER_BEGIN_INFO},
    {"conditional", VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_CONDITIONAL_RENDERING_INFO_EXT},
    {"rendering", VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_RENDERING_INFO},
    {"engines", STYPE_PROCESSING_ENGINE_CREATE_INFO},
    {"unknown", 1999999000},

    {"no-fault", GPU_PROTECTED_NO_FAULT},
    {"no-data-graph", GPU_WITHOUT_DATA_GRAPH},
    {"short-timelines", GPU_SHORT_TIMELINES},
    {"universal", FAMILY_UNIVERSAL},
    {"compute", FAMILY_COMPUTE},
    {"transfer", FAMILY_TRANSFER},
    {"sparse", FAMILY_SPARSE},
    {"decode", FAMILY_DECODE},
    {"encode", FAMILY_ENCODE},
    {"optical-flow", FAMILY_OPTICAL_FLOW},
    {"graphics", FAMILY_GRAPHICS},
    {"arm", FAMILY_ARM},
    {"qcom", FAMILY_QCOM_LOCAL},
    {"qcom-foreign", FAMILY_QCOM_FOREIGN},

    // An engine is its type, with isForeign in the upper half.
    {"default", ENGINE_ARM},
    {"neural", ENGINE_NEURAL},
    {"qcom-compute", ENGINE_COMPUTE},
    {"foreign", INT64_C(1) << 32},

    {"warning", VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT},
    {"error", VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT},
    {"general", VK_DEBUG_UTILS_MESSAGE_TYPE_GENERAL_BIT_EXT},
    {"validation", VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT},
    {"performance", VK_DEBUG_UTILS_MESSAGE_TYPE_PERFORMANCE_BIT_EXT},
    {"report-warning", VK_DEBUG_REPORT_WARNING_BIT_EXT},
    {"report-error", VK_DEBUG_REPORT_ERROR_BIT_EXT},
};

static uint64_t term(const char *start, size_t length) {
    for (uint32_t i = 0; i < COUNT_OF(constants); i++)
        if (strlen(constants[i].name) == length && strncmp(constants[i].name, start, length) == 0)
            return (uint64_t)constants[i].value;
    char *end = NULL;
    uint64_t value = strtoull(start, &end, 0);
    if (length == 0 || end != start + length)
        fail("unknown constant", start);
    return value;
}

uint64_t evaluate(const char *expression) {
    size_t length = strcspn(expression, "|");
    return term(expression, length) | (expression[length] ? evaluate(expression + length + 1) : 0);
}
