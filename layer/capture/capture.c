#include "capture/capture.h"

#include "os/os.h"

#include <string.h>

WirePointer capture_pointer(const void *pointer, size_t size) {
    WirePointerStatus status = POINTER_STATUS_VALID;
    if (!pointer)
        status = POINTER_STATUS_NULL;
    else if (!os_readable(pointer, size))
        status = POINTER_STATUS_UNREADABLE;
    return (WirePointer){(uintptr_t)pointer, status};
}

WirePointer capture_array_pointer(const void *array, uint32_t count, size_t element_size) {
    return count ? capture_pointer(array, count * element_size) : (WirePointer){0};
}

uint32_t capture_usable_count(Payload *payload, WirePointer pointer, uint32_t count) {
    if (pointer.status != POINTER_STATUS_VALID)
        return 0;
    payload->overflowed |= count > LIMIT_ARRAY_ELEMENTS;
    return payload->overflowed ? 0 : count;
}

uint32_t capture_count(Payload *payload, const void *array, uint32_t count, size_t element_size) {
    return capture_usable_count(payload, capture_array_pointer(array, count, element_size), count);
}

const void *capture_next_link(const void **cursor, VkStructureType *type, int *budget) {
    const void *link = *cursor;
    VkBaseInStructure base;
    if (!link || *budget == 0 || !os_readable(link, sizeof base))
        return NULL;
    memcpy(&base, link, sizeof base);
    --*budget;
    *type = base.sType;
    *cursor = base.pNext;
    return link;
}

static bool copy_if_readable(void *copy, const void *source, size_t size) {
    bool readable = source && os_readable(source, size);
    if (readable)
        memcpy(copy, source, size);
    else
        memset(copy, 0, size);
    return readable;
}

bool capture_find_link(const void *chain, VkStructureType type, void *copy, size_t size) {
    int budget = LIMIT_CHAIN_LINKS;
    VkStructureType found = 0;
    const void *link = NULL;
    do {
        link = capture_next_link(&chain, &found, &budget);
    } while (link && found != type);
    return copy_if_readable(copy, link, size);
}

static void capture_engines(Payload *payload, const void *link, WireLink *wire) {
    ProcessingEngineCreateInfo info;
    copy_if_readable(&info, link, sizeof info);
    wire->engine_count = info.processingEngineCount;
    wire->engines_pointer = capture_array_pointer(info.pProcessingEngines, wire->engine_count,
                                                  sizeof(ProcessingEngine));
    if (wire->engines_pointer.status == POINTER_STATUS_VALID && wire->engine_count <= LIMIT_ENGINES)
        wire->engines = payload_add(payload, info.pProcessingEngines, wire->engine_count,
                                    sizeof(ProcessingEngine));
}

static bool contains(const void *const *links, size_t count, const void *link) {
    for (size_t i = 0; i < count; i++) {
        if (links[i] == link)
            return true;
    }
    return false;
}

static void capture_chain(Payload *payload, const void *head, const void *cursor, bool with_engines,
                          WireInfo *info) {
    const void *links[LIMIT_CHAIN_LINKS];
    VkStructureType types[LIMIT_CHAIN_LINKS + 1];
    size_t count = 0;
    int budget = LIMIT_CHAIN_LINKS;
    while (cursor && !info->chain_end) {
        info->broken_at = (uintptr_t)cursor;
        const void *link = cursor;
        if (link == head || contains(links, count, link))
            info->chain_end = CHAIN_END_CYCLE;
        else if (capture_next_link(&cursor, &types[count], &budget))
            links[count++] = link;
        else
            info->chain_end = budget ? CHAIN_END_UNREADABLE : CHAIN_END_TOO_LONG;
    }
    info->chain = payload_reserve(payload, count, sizeof(WireLink));
    for (size_t i = 0; i < count; i++) {
        WireLink link = {.type = types[i]};
        if (with_engines)
            capture_engines(payload, links[i], &link);
        payload_put(payload, info->chain, i, &link, sizeof link);
    }
}

WireInfo capture_info(Payload *payload, const void *info, void *copy, size_t size,
                      bool with_engines) {
    WireInfo wire = {.pointer = capture_pointer(info, size)};
    if (!info || wire.pointer.status != POINTER_STATUS_VALID) {
        memset(copy, 0, size);
        return wire;
    }
    memcpy(copy, info, size);
    VkBaseInStructure base;
    memcpy(&base, copy, sizeof base);
    wire.type = base.sType;
    if (base.pNext)
        capture_chain(payload, info, base.pNext, with_engines, &wire);
    return wire;
}

uint32_t capture_chain_fact(const Payload *payload, const WireInfo *info, bool *must_ask) {
    *must_ask |= info->pointer.status != POINTER_STATUS_VALID ||
                 info->chain_end != CHAIN_END_NULL || info->chain.count > 1;
    if (!info->chain.count)
        return 0;
    const WireLink *link = (const WireLink *)(payload->bytes + info->chain.offset);
    *must_ask |= link->type == 0;
    return link->type;
}

WireAllocator capture_allocator(const VkAllocationCallbacks *allocator) {
    WireAllocator wire = {.pointer = capture_pointer(allocator, sizeof *allocator)};
    if (!allocator || wire.pointer.status != POINTER_STATUS_VALID)
        return wire;
    VkAllocationCallbacks copy;
    memcpy(&copy, (const void *)allocator, sizeof copy);
    wire.functions = (copy.pfnAllocation ? ALLOCATOR_FUNCTION_ALLOCATION : 0) |
                     (copy.pfnReallocation ? ALLOCATOR_FUNCTION_REALLOCATION : 0) |
                     (copy.pfnFree ? ALLOCATOR_FUNCTION_FREE : 0) |
                     (copy.pfnInternalAllocation ? ALLOCATOR_FUNCTION_INTERNAL_ALLOCATION : 0) |
                     (copy.pfnInternalFree ? ALLOCATOR_FUNCTION_INTERNAL_FREE : 0);
    return wire;
}

WireHandles capture_handles(Payload *payload, const void *array, uint32_t count, size_t stride,
                            size_t offset) {
    WireHandles wire = {.pointer = capture_array_pointer(array, count, stride), .count = count};
    wire.items = payload_reserve(payload, capture_usable_count(payload, wire.pointer, count),
                                 sizeof(uint64_t));
    for (size_t i = 0; i < wire.items.count; i++)
        payload_put(payload, wire.items, i, (const char *)array + i * stride + offset,
                    sizeof(uint64_t));
    return wire;
}
