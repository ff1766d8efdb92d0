// A libFuzzer target for the code that copies a call's chains and arrays.
//
// The input becomes the program's memory: a page between two that cannot be read. Each of its words
// is a pointer into or around that page, a structure type, a small count, or raw bits.
#include "shapes.h"
#include "vulkan_extras.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define REQUIRE(condition) ((condition) ? (void)0 : abort())

enum {
    GUARD_BYTES = 1 << 20,
    ARGUMENT_WORDS = 4
};

static unsigned char *page;
static size_t page_size;

static void map_page(void) {
    page_size = (size_t)sysconf(_SC_PAGESIZE);
    unsigned char *area = mmap(NULL, page_size + (size_t)2 * GUARD_BYTES, PROT_NONE,
                               MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    REQUIRE(area != MAP_FAILED);
    page = area + GUARD_BYTES;
    REQUIRE(mprotect(page, page_size, PROT_READ | PROT_WRITE) == 0);
}

// The linker sends the copier's probes here. A wild pointer may hit the sanitizer's own memory,
// which is readable but not for instrumented code, so all that is far from the page is refused.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
bool __real_os_readable(const void *address, size_t size);
bool __wrap_os_readable(const void *address, size_t size) {
    uintptr_t offset = (uintptr_t)address - (uintptr_t)page;
    if (offset + GUARD_BYTES >= page_size + (size_t)2 * GUARD_BYTES)
        return false;
    bool readable = __real_os_readable(address, size);
    REQUIRE(readable == (offset < page_size && size <= page_size - offset));
    return readable;
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static uint64_t word_from(const uint8_t bytes[3], const uint64_t *words) {
    static const VkStructureType types[] = {VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO,
                                            VK_STRUCTURE_TYPE_PROTECTED_SUBMIT_INFO};
    uint64_t value = bytes[1] | (uint64_t)bytes[2] << 8;
    switch (bytes[0] % 8) {
    case 0:
        return (uintptr_t)words + 8 * value;
    case 1:
        return (uintptr_t)words + value; // Misaligned.
    case 2:
        return (uintptr_t)(page + page_size) - value;
    case 3:
        return types[value % 2];
    case 4:
        return bytes[1] | (uint64_t)bytes[2] << 56; // A count, with garbage beside it.
    case 5:
        return ~value;
    case 6:
        return value;
    default:
        return 0;
    }
}

static void check_span(const Payload *payload, WireSpan span, size_t element_size) {
    REQUIRE(span.offset % 8 == 0 && span.offset + span.count * element_size <= payload->size);
}

// Returns whether the pointer could be followed.
static bool check_pointer(const Payload *payload, WireSpan span, size_t element_size) {
    uint32_t fault = span.offset & POINTER_FAULT_MASK;
    REQUIRE(!fault || !span.count);
    if (fault == POINTER_FAULT_UNREADABLE && !payload->overflowed)
        check_span(payload, (WireSpan){span.offset - fault, 1}, sizeof(void *));
    else if (!fault)
        check_span(payload, span, element_size);
    return !fault;
}

static void copy_array_of(Copier *copier, const void *from, uint32_t count, const Shape *shape) {
    WireSpan span = copy_array(copier, from, count, shape);
    bool is_copied = check_pointer(copier->payload, span, shape->wire_size);
    REQUIRE(copier->payload->overflowed || span.count == (is_copied ? count : 0));
    REQUIRE(!copier->array_depth);
}

static void copy_pool_info(Copier *copier, const void *from) {
    const Payload *payload = copier->payload;
    WireSpan info = copy_one(copier, from, &shape_VkCommandPoolCreateInfo);
    if (!check_pointer(payload, info, sizeof(WireVkCommandPoolCreateInfo)) || !info.count)
        return;
    WireSpan links = COPIED(payload, info, WireVkCommandPoolCreateInfo)->pNext.links;
    REQUIRE(links.count <= LIMIT_CHAIN_LINKS);
    check_span(payload, links, sizeof(WireLink));
    for (uint32_t i = 0; i < links.count; i++)
        check_pointer(payload, COPIED(payload, links, WireLink)[i].contents,
                      sizeof(WireVkDataGraphProcessingEngineCreateInfoARM));
}

static void copy_everything(Payload *payload, const uint64_t *words) {
    // The other shapes have no pointers, or are reached from these.
    static const Shape *const shapes[] = {&shape_u64,
                                          &shape_VkAllocationCallbacks,
                                          &shape_VkCommandBufferAllocateInfo,
                                          &shape_VkCommandBufferBeginInfo,
                                          &shape_VkSubmitInfo,
                                          &shape_VkSubmitInfo2,
                                          &shape_VkBindSparseInfo,
                                          &shape_VkSemaphoreCreateInfo,
                                          &shape_VkSemaphoreWaitInfo,
                                          &shape_VkDependencyInfo,
                                          &shape_VkPresentInfoKHR,
                                          &shape_VkDebugUtilsLabelEXT};
    const void *first = (const void *)words[0];
    Copier copier = {.payload = payload, .is_for_secondary = words[2] % 2};
    copy_pool_info(&copier, first);
    for (size_t i = 0; i < sizeof shapes / sizeof(Shape *); i++) {
        check_pointer(payload, copy_one(&copier, first, shapes[i]), shapes[i]->wire_size);
        copy_array_of(&copier, first, (uint32_t)words[1], shapes[i]);
    }
    lists_name(first, (uint32_t)words[3], "VK_KHR_swapchain");
    WireSpan text = payload_add_text(payload, first, LIMIT_NAME_BYTES);
    REQUIRE(text.count <= LIMIT_NAME_BYTES);
    check_span(payload, text, 1);
    WireSpan strings = payload_add_strings(payload, (const char *const *)words, 3);
    check_span(payload, strings, 1);
    REQUIRE(!strings.count || !payload->bytes[strings.offset + strings.count - 1]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!page)
        map_page();
    size_t count = size / 3;
    if (count < ARGUMENT_WORDS || count > page_size / sizeof(uint64_t))
        return 0;
    memset(page, 0, page_size);
    // At the very end of the page, so that reading past them faults.
    uint64_t *words = (uint64_t *)(page + page_size) - count;
    for (size_t i = 0; i < count; i++)
        words[i] = word_from(data + 3 * i, words);
    Payload payload;
    payload_init(&payload);
    copy_everything(&payload, words);
    REQUIRE(payload.size <= payload.capacity && payload.size <= LIMIT_RECORD_BYTES);
    payload_finish(&payload);
    return 0;
}
