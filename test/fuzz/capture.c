// A libFuzzer target for the code that copies a call's chains and arrays.
//
// The input becomes the program's memory: a page between two that cannot be read. Each of its words
// is a pointer into or around that page, a structure type, a small count, or raw bits.
#include "capture/capture.h"
#include "capture/batches.h"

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

static void check_handles(const Payload *payload, WireHandles handles) {
    check_span(payload, handles.items, sizeof(uint64_t));
    bool copied = handles.pointer.status == POINTER_STATUS_VALID;
    REQUIRE(payload->overflowed || handles.items.count == (copied ? handles.count : 0));
}

static void copy_info(Payload *payload, const void *address, bool with_engines) {
    VkCommandPoolCreateInfo copy;
    WireInfo info = capture_info(payload, address, &copy, sizeof copy, with_engines);
    REQUIRE(info.chain.count <= LIMIT_CHAIN_LINKS);
    check_span(payload, info.chain, sizeof(WireLink));
    const WireLink *links = (const WireLink *)(payload->bytes + info.chain.offset);
    for (uint32_t i = 0; i < info.chain.count; i++)
        check_span(payload, links[i].engines, sizeof(WireEngine));
    bool must_ask = false;
    capture_chain_fact(payload, &info, &must_ask);
    REQUIRE(must_ask || info.chain_end == CHAIN_END_NULL);
}

static void copy_batch(Payload *payload, const void *info, size_t size, CaptureBatch capture) {
    if (!capture_count(payload, info, 1, size))
        return;
    WireBatch batch = capture(payload, info);
    check_span(payload, batch.waits, sizeof(WireTarget));
    check_span(payload, batch.signals, sizeof(WireTarget));
    check_handles(payload, batch.buffers);
}

static void copy_everything(Payload *payload, const uint64_t *words) {
    const void *first = (const void *)words[0];
    uint32_t count = (uint32_t)words[1];
    copy_info(payload, first, count % 2);
    copy_batch(payload, first, sizeof(VkSubmitInfo), capture_submit_info);
    copy_batch(payload, first, sizeof(VkSubmitInfo2), capture_submit_info2);
    copy_batch(payload, first, sizeof(VkBindSparseInfo), capture_bind_sparse_info);
    capture_allocator(first);
    check_handles(payload, capture_handles(payload, first, count, sizeof(uint64_t), 0));
    check_span(payload,
               capture_targets(payload, first, count, (const void *)words[2], (uint32_t)words[3]),
               sizeof(WireTarget));
    WireSpan text = payload_add_text(payload, first, LIMIT_NAME_BYTES);
    REQUIRE(text.count <= LIMIT_NAME_BYTES);
    check_span(payload, text, 1);
    WireSpan strings = payload_add_strings(payload, (const char *const *)words, 3, NULL);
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
