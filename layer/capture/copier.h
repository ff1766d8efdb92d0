// Copying a call's arguments, which may be garbage, without faulting. Generated code calls this for
// each parameter and member that src/bridge/intercepted.ts lists.
#pragma once

#include "capture/reading.h"
#include "channel/payload.h"

typedef struct Copier {
    Payload *payload;
    // A hash of all that was copied, but for handles, 64-bit values and the elements of arrays. It
    // is part of each key of the call, so a rule's precondition may look at the same.
    uint64_t digest;
    bool has_bad_element; // A pointer within an array could not be followed.
    bool is_for_secondary;
    bool trusts_pages; // See reading.h.
    uint32_t array_depth;
} Copier;

// How to copy one type. Without `copy`, its bytes travel as they are.
typedef struct Shape {
    uint32_t size, wire_size;
    void (*copy)(Copier *copier, const char *from, size_t offset_in_payload);
} Shape;

extern const Shape shape_u32, shape_u64;

// A span's elements. They move when the payload grows.
#define COPIED(payload, span, type) ((const type *)((payload)->bytes + ((span).offset & ~7U)))
// What a span for one structure or value holds, or zeros if the pointer could not be followed.
#define COPIED_ONE(payload, span, type) ((span).count ? *COPIED(payload, span, type) : (type){0})

// For what a hint stands for in the digest (layer/hooks/commands/passes.c). These do not nest.
#define COPY_HINTED(copier, assignment)                                                            \
    do {                                                                                           \
        uint64_t digest_before = (copier)->digest;                                                 \
        (copier)->trusts_pages = true;                                                             \
        (assignment);                                                                              \
        (copier)->trusts_pages = false;                                                            \
        (copier)->digest = digest_before;                                                          \
    } while (0)

static inline uint64_t digest_with(uint64_t digest, uint64_t word) {
    digest = (digest ^ word) * 0xBF58476D1CE4E5B9U;
    return (digest ^ digest >> 29) + 0x9E3779B97F4A7C15U;
}

static inline uint32_t copy_fact(Copier *copier, uint32_t value) {
    if (!copier->array_depth)
        copier->digest = digest_with(copier->digest, value);
    return value;
}

// Of a count, the digest knows only whether it is 0.
static inline uint32_t copy_count(Copier *copier, uint32_t count) {
    copy_fact(copier, count != 0);
    return count;
}

// Copies nothing: the span is empty, and at most says what is wrong with the pointer.
WireSpan copy_probe(Copier *copier, const void *from, uint32_t count, const Shape *shape);
WireSpan copy_one(Copier *copier, const void *from, const Shape *shape);
// Past LIMIT_ARRAY_ELEMENTS the payload overflows.
WireSpan copy_array(Copier *copier, const void *from, uint32_t count, const Shape *shape);
// For an array that the driver has filled since it was probed.
WireSpan copy_output(Copier *copier, WireSpan probed, const void *from, uint32_t count,
                     const Shape *shape);
WireSpan copy_text(Copier *copier, const char *text);
WireSpan copy_code(Copier *copier, const void *code, size_t size);
// Nothing, unless all can be read.
WireSpan copy_handles(Copier *copier, const void *handles, uint32_t count);
// The first link of that type in the chain, if there is one.
WireSpan copy_link(Copier *copier, const void *chain, uint32_t type, const Shape *shape);
// Lists the links that follow `head`, and copies each as `contents` unless that is NULL.
WireChain copy_chain(Copier *copier, const void *head, const void *chain, const Shape *contents);

// What a driver does to the outputs of a call that it fails.
void clear_handles(const void *handles, uint32_t count);

// `count` if the whole array can be read, else 0.
uint32_t readable_count(const void *array, uint32_t count, size_t element_size);
bool lists_name(const char *const *names, uint32_t count, const char *name);

// Moves to the next link. False at the end, where the chain breaks, or once the budget is used up.
bool walk_on(Walk *walk);
