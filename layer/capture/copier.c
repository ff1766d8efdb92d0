#include "capture/copier.h"

#include "os/os.h"
#include "vulkan_extras.h"

const Shape shape_u32 = {sizeof(uint32_t), sizeof(uint32_t), NULL};
const Shape shape_u64 = {sizeof(uint64_t), sizeof(uint64_t), NULL};

uint32_t readable_count(const void *array, uint32_t count, size_t element_size) {
    return count && os_readable(array, count * element_size) ? count : 0;
}

bool lists_name(const char *const *names, uint32_t count, const char *name) {
    size_t size = strlen(name) + 1;
    for (uint32_t i = readable_count((const void *)names, count, sizeof *names); i-- > 0;) {
        const char *listed = READ(const char *, (const char *)names + i * sizeof *names);
        if (os_readable(listed, size) && strcmp(listed, name) == 0)
            return true;
    }
    return false;
}

WireSpan copy_probe(Copier *copier, const void *from, uint32_t count, const Shape *shape) {
    uint32_t fault = 0;
    if (count != (copier->trusts_pages ? elements_to_read(from, count, shape->size)
                                       : readable_count(from, count, shape->size)))
        fault = from ? POINTER_FAULT_UNREADABLE : POINTER_FAULT_NULL;
    copier->has_bad_element |= fault && copier->array_depth;
    WireSpan span = {copy_fact(copier, fault), 0};
    if (fault == POINTER_FAULT_UNREADABLE)
        span.offset |= payload_add(copier->payload, (const void *)&from, 1, sizeof from).offset;
    return span;
}

static WireSpan copy_readable(Copier *copier, const char *from, uint32_t count,
                              const Shape *shape) {
    Payload *payload = copier->payload;
    payload->overflowed |= count > LIMIT_ARRAY_ELEMENTS;
    if (!count || payload->overflowed)
        return (WireSpan){0};
    if (!shape->copy)
        return payload_add(payload, from, count, shape->size);
    WireSpan span = payload_reserve(payload, count, shape->wire_size);
    for (size_t i = 0; i < span.count; i++)
        shape->copy(copier, from + i * shape->size, span.offset + i * shape->wire_size);
    return span;
}

WireSpan copy_one(Copier *copier, const void *from, const Shape *shape) {
    WireSpan probed = copy_probe(copier, from, 1, shape);
    return probed.offset ? probed : copy_readable(copier, from, 1, shape);
}

WireSpan copy_output(Copier *copier, WireSpan probed, const void *from, uint32_t count,
                     const Shape *shape) {
    if (probed.offset)
        return probed;
    copier->array_depth++;
    WireSpan span = copy_readable(copier, from, count, shape);
    copier->array_depth--;
    return span;
}

WireSpan copy_array(Copier *copier, const void *from, uint32_t count, const Shape *shape) {
    return copy_output(copier, copy_probe(copier, from, count, shape), from, count, shape);
}

WireSpan copy_text(Copier *copier, const char *text) {
    return payload_add_text(copier->payload, text, LIMIT_NAME_BYTES);
}

WireSpan copy_code(Copier *copier, const void *code, size_t size) {
    if (!os_readable(code, size))
        return (WireSpan){0};
    WireSpan span =
        payload_reserve_bulk(copier->payload, size / sizeof(uint32_t), sizeof(uint32_t));
    if (span.count)
        memcpy(copier->payload->bytes + span.offset, code, span.count * sizeof(uint32_t));
    return span;
}

WireSpan copy_handles(Copier *copier, const void *handles, uint32_t count) {
    return payload_add(copier->payload, handles, elements_to_read(handles, count, sizeof(uint64_t)),
                       sizeof(uint64_t));
}

void clear_handles(const void *handles, uint32_t count) {
    if (count && os_writable((void *)handles, count * sizeof(uint64_t)))
        memset((void *)handles, 0, count * sizeof(uint64_t));
}

bool walk_on(Walk *walk) {
    const char *link = walk->next;
    if (walk->budget == 0 || !os_readable(link, sizeof(VkBaseInStructure)))
        return false;
    *walk = (Walk){READ(const void *, link + offsetof(VkBaseInStructure, pNext)), walk->budget - 1,
                   link, READ(uint32_t, link)};
    return true;
}

WireSpan copy_link(Copier *copier, const void *chain, uint32_t type, const Shape *shape) {
    Walk walk = {.next = chain, .budget = LIMIT_CHAIN_LINKS};
    while ((copier->trusts_pages ? walk_trusting(&walk) : walk_on(&walk)) && walk.type != type)
        continue;
    return copy_fact(copier, walk.type == type) ? copy_one(copier, walk.link, shape)
                                                : (WireSpan){0};
}

static bool contains(const void *const *links, size_t count, const void *link) {
    for (size_t i = 0; i < count; i++) {
        if (links[i] == link)
            return true;
    }
    return false;
}

WireChain copy_chain(Copier *copier, const void *head, const void *chain, const Shape *contents) {
    WireChain wire = {0};
    const void *links[LIMIT_CHAIN_LINKS];
    uint32_t count = 0;
    for (Walk walk = {.next = chain, .budget = LIMIT_CHAIN_LINKS}; walk.next && !wire.end;) {
        wire.broken_at = (uintptr_t)walk.next;
        if (walk.next == head || contains(links, count, walk.next))
            wire.end = CHAIN_END_CYCLE;
        else if (walk_on(&walk))
            links[count++] = walk.link;
        else
            wire.end = walk.budget ? CHAIN_END_UNREADABLE : CHAIN_END_TOO_LONG;
    }
    copy_fact(copier, wire.end);
    if (copy_fact(copier, count))
        wire.links = payload_reserve(copier->payload, count, sizeof(WireLink));
    for (uint32_t i = 0; i < count; i++) {
        WireLink link = {.type = copy_fact(copier, READ(uint32_t, links[i]))};
        if (contents)
            link.contents = copy_one(copier, links[i], contents);
        payload_put(copier->payload, wire.links, i, &link, sizeof link);
    }
    return wire;
}
