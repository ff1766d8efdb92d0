#include "sites.h"

#include "channel.h"
#include "os.h"

#include <string.h>

enum {
    RANGE_COUNT = 128,
    SHORT_UNWIND = 6,
    PLUMBING_FRAMES = 24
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

// Spares most calls the lock.
static _Thread_local struct {
    Range range;
    uint32_t version, generation;
} last_program_range;

static bool is_plumbing(const char *path) {
    static const char *const marks[] = {"libvulkan.so", "VkLayer",      "vklayer",    "libMangoHud",
                                        "libvkbasalt",  "librenderdoc", "libasan.so", "libtsan.so"};
    const char *slash = strrchr(path, '/');
    for (size_t i = 0; i < sizeof marks / sizeof *marks; i++) {
        if (strstr(slash ? slash : path, marks[i]))
            return true;
    }
    return false;
}

static void forget_ranges(void) {
    ranges_added = 0;
    atomic_fetch_add(&ranges_version, 1);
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
        body.path = trailer_add_text(&record.trailer, module.path, sizeof module.path);
        if (!range.plumbing)
            channel_tell(&record);
        trailer_finish(&record.trailer);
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
    if (!range.plumbing) {
        last_program_range.range = range;
        last_program_range.version = ranges_version;
        last_program_range.generation = ranges_generation;
    }
    return !range.plumbing;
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

uintptr_t site_find(uintptr_t caller) {
    if (caller >= last_program_range.range.start && caller < last_program_range.range.end &&
        last_program_range.version == ranges_version &&
        last_program_range.generation == channel_generation())
        return caller;
    void *frames[PLUMBING_FRAMES] = {(void *)caller};
    uintptr_t site = first_program_frame(frames, 1);
    // Unwinding costs by the frame, and the loader usually adds just one.
    if (!site)
        site = first_program_frame(frames, os_stack(frames, SHORT_UNWIND));
    return site ? site : first_program_frame(frames, os_stack(frames, PLUMBING_FRAMES));
}

WireSpan site_add_stack(Trailer *trailer) {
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
    return trailer_add(trailer, frames, kept, sizeof *frames);
}
