// A libFuzzer target for the code that copies a call's chains and arrays.
//
// The input becomes the program's memory: a page between two that cannot be read. Each of its words
// is a pointer into or around that page, a structure type, a small count, or raw bits.
#include "capture.h"
#include "batches.h"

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

static void check_span(const Trailer *trailer, WireSpan span, size_t element_size) {
    REQUIRE(span.offset % 8 == 0 && span.offset + span.count * element_size <= trailer->size);
}

static void check_handles(const Trailer *trailer, WireHandles handles) {
    check_span(trailer, handles.items, sizeof(uint64_t));
    bool copied = handles.pointer.status == POINTER_STATUS_VALID;
    REQUIRE(trailer->overflowed || handles.items.count == (copied ? handles.count : 0));
}

static void copy_info(Trailer *trailer, const void *address, bool with_engines) {
    VkCommandPoolCreateInfo copy;
    WireInfo info = capture_info(trailer, address, &copy, sizeof copy, with_engines);
    REQUIRE(info.chain.count <= LIMIT_CHAIN_LINKS);
    check_span(trailer, info.chain, sizeof(WireLink));
    const WireLink *links = (const WireLink *)(trailer->bytes + info.chain.offset);
    for (uint32_t i = 0; i < info.chain.count; i++)
        check_span(trailer, links[i].engines, sizeof(WireEngine));
    bool must_ask = false;
    capture_chain_fact(trailer, &info, &must_ask);
    REQUIRE(must_ask || info.chain_end == CHAIN_END_NULL);
}

static void copy_batch(Trailer *trailer, const void *info, size_t size, CaptureBatch capture) {
    if (!capture_count(trailer, info, 1, size))
        return;
    WireBatch batch = capture(trailer, info);
    check_span(trailer, batch.waits, sizeof(WireTarget));
    check_span(trailer, batch.signals, sizeof(WireTarget));
    check_handles(trailer, batch.buffers);
}

static void copy_everything(Trailer *trailer, const uint64_t *words) {
    const void *first = (const void *)words[0];
    uint32_t count = (uint32_t)words[1];
    copy_info(trailer, first, count % 2);
    copy_batch(trailer, first, sizeof(VkSubmitInfo), capture_submit_info);
    copy_batch(trailer, first, sizeof(VkSubmitInfo2), capture_submit_info2);
    copy_batch(trailer, first, sizeof(VkBindSparseInfo), capture_bind_sparse_info);
    capture_allocator(first);
    check_handles(trailer, capture_handles(trailer, first, count, sizeof(uint64_t), 0));
    check_span(trailer,
               capture_targets(trailer, first, count, (const void *)words[2], (uint32_t)words[3]),
               sizeof(WireTarget));
    WireSpan text = trailer_add_text(trailer, first, LIMIT_NAME_BYTES);
    REQUIRE(text.count <= LIMIT_NAME_BYTES);
    check_span(trailer, text, 1);
    WireSpan strings = trailer_add_strings(trailer, (const char *const *)words, 3, NULL);
    check_span(trailer, strings, 1);
    REQUIRE(!strings.count || !trailer->bytes[strings.offset + strings.count - 1]);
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
    Trailer trailer;
    trailer_init(&trailer);
    copy_everything(&trailer, words);
    REQUIRE(trailer.size <= trailer.capacity && trailer.size <= LIMIT_RECORD_BYTES);
    trailer_finish(&trailer);
    return 0;
}
