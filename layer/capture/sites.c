#include "capture/sites.h"

#include "channel/channel.h"
#include "os/os.h"

#include <string.h>

enum {
    RANGE_COUNT = 128,
    SHORT_UNWIND = 8,
    PLUMBING_FRAMES = 24,
    SEARCHED_WORDS = 128
};

// A module that the checker has been told of.
typedef struct Range {
    uintptr_t start, end;
    bool plumbing;
} Range;

static Range ranges[RANGE_COUNT];
static size_t ranges_added;
static uint32_t ranges_generation;
static uint64_t ranges_unload_count;
static _Atomic uint32_t ranges_version = 1;

// Most calls come from one module. Noting it here spares them the lookup of a thread's own storage,
// and noting each thread's latest spares the others the lock.
static struct { _Atomic uintptr_t start, size; } first_program_range;
static _Thread_local struct {
    Range range;
    uint32_t version;
} last_program_range;

static bool is_plumbing(const char *path) {
    static const char *const marks[] = {
        "libvulkan.so",    "vulkan-1.dll", "VULKAN-1.DLL", "VkLayer",      "vklayer",
        "VulkanLayer",     "libMangoHud",  "libvkbasalt",  "librenderdoc", "renderdoc.dll",
        "graphics-hook64", "libasan.so",   "libtsan.so"};
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (strstr(os_file_name(path), marks[i]))
            return true;
    }
    return false;
}

static void forget_ranges(void) {
    ranges_added = 0;
    first_program_range.size = 0;
    atomic_fetch_add(&ranges_version, 1);
}

// The child's checker knows no module yet.
__attribute__((constructor)) static void forget_ranges_after_forks(void) {
    os_on_fork(forget_ranges);
}

static Range add_range(uintptr_t address) {
    static OsModule module;
    // Code that a JIT compiler made belongs to no module.
    Range range = {address, address + 1, false};
    if (os_find_module(address, &module)) {
        range = (Range){module.start, module.end, is_plumbing(module.path)};
        WireModule body = {.start = module.start, .end = module.end, .bias = module.bias};
        Record record;
        record_init(&record, KIND_MODULE, &body, sizeof body);
        body.path = payload_add_text(&record.payload, module.path, sizeof module.path);
        if (!range.plumbing)
            channel_tell(&record);
        payload_finish(&record.payload);
    }
    return ranges[ranges_added++ % RANGE_COUNT] = range;
}

static Range range_of(uintptr_t address) {
    if (ranges_generation != channel_generation()) {
        ranges_generation = channel_generation();
        forget_ranges();
    }
    for (size_t i = 0; i < ranges_added && i < RANGE_COUNT; i++) {
        if (address >= ranges[i].start && address < ranges[i].end)
            return ranges[i];
    }
    return add_range(address);
}

bool site_is_programs(uintptr_t address) {
    Range range = range_of(address);
    if (range.plumbing)
        return false;
    if (!first_program_range.size) {
        first_program_range.start = range.start;
        first_program_range.size = range.end - range.start;
    }
    last_program_range.range = range;
    last_program_range.version = ranges_version;
    return true;
}

static uintptr_t first_program_frame(void *const *frames, int count) {
    uintptr_t found = 0;
    os_lock();
    for (int i = 0; i < count && !found; i++) {
        if (site_is_programs((uintptr_t)frames[i]))
            found = (uintptr_t)frames[i];
    }
    os_unlock();
    return found;
}

static bool is_in_known_program_range(uintptr_t address) {
    uintptr_t size = first_program_range.size;
    if (address - first_program_range.start < size)
        return true;
    return address >= last_program_range.range.start && address < last_program_range.range.end &&
           last_program_range.version == ranges_version;
}

// The stack slots read here belong to other functions.
__attribute__((no_sanitize("address", "thread"))) static uintptr_t
stack_word(const uintptr_t *frame, size_t index) {
    return frame[index];
}

// How many words above `frame` the value stands, or 0 unless it stands there exactly once.
static size_t distance_to(const uintptr_t *frame, uintptr_t value) {
    size_t distance = 0;
    for (size_t i = 1; i < SEARCHED_WORDS && os_readable(frame + i, sizeof *frame); i++) {
        if (stack_word(frame, i) == value && distance)
            return 0;
        if (stack_word(frame, i) == value)
            distance = i;
    }
    return distance;
}

static bool directly_follows(void *const *frames, int count, uintptr_t inner, uintptr_t outer) {
    for (int i = 1; i < count; i++) {
        if ((uintptr_t)frames[i] == outer)
            return (uintptr_t)frames[i - 1] == inner;
    }
    return false;
}

// Unwinding costs more than all else in a call. Where just one function of the loader stands
// between the program and a hook, the program's return address is always the same distance up the
// stack, so one unwind is enough to learn where.
static uintptr_t find_beyond_plumbing(uintptr_t caller, const uintptr_t *frame) {
    static _Thread_local struct {
        uintptr_t caller;
        size_t distance;
    } shortcut;
    bool known = frame && shortcut.caller == caller && shortcut.distance;
    if (known && is_in_known_program_range(stack_word(frame, shortcut.distance)))
        return stack_word(frame, shortcut.distance);

    void *frames[PLUMBING_FRAMES] = {(void *)caller};
    uintptr_t site = first_program_frame(frames, 1);
    if (site)
        return site;
    int count = os_stack(frames, SHORT_UNWIND);
    site = first_program_frame(frames, count);
    if (!site) {
        count = os_stack(frames, PLUMBING_FRAMES);
        site = first_program_frame(frames, count);
    }
    if (frame && !known && directly_follows(frames, count, caller, site)) {
        shortcut.caller = caller;
        shortcut.distance = distance_to(frame, site);
    }
    return site;
}

uintptr_t site_find(uintptr_t caller, const void *frame) {
    return is_in_known_program_range(caller) ? caller : find_beyond_plumbing(caller, frame);
}

WireSpan site_add_stack(Payload *payload) {
    // Another library may have taken the place of one that was unloaded.
    uint64_t unload_count = os_unload_count();
    if (unload_count != ranges_unload_count) {
        ranges_unload_count = unload_count;
        forget_ranges();
    }
    void *frames[PLUMBING_FRAMES + LIMIT_STACK_FRAMES];
    int count = os_stack(frames, PLUMBING_FRAMES + LIMIT_STACK_FRAMES);
    size_t kept = 0;
    for (int i = 0; i < count && kept < LIMIT_STACK_FRAMES; i++) {
        if (site_is_programs((uintptr_t)frames[i]))
            frames[kept++] = frames[i];
    }
    return payload_add(payload, frames, kept, sizeof *frames);
}
