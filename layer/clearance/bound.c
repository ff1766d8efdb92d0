#include "clearance/bound.h"

// Removes the lowest bit of a mask that is not 0, and returns its number.
static uint32_t take_bit(uint32_t *mask) {
    uint32_t bit = (uint32_t)__builtin_ctz(*mask);
    *mask &= *mask - 1;
    return bit;
}

void bound_clear(Bound *bound) {
    bound->changed_points = 0;
    for (BoundAtPoint *at = bound->at; at < bound->at + BIND_POINT_COUNT; at++)
        at->pipeline = at->set_mask = at->shader_mask = at->changed_sets = 0;
}

static void put(uint64_t *slots, uint32_t *mask, uint32_t slot, uint64_t handle) {
    slots[slot] = handle;
    *mask = handle ? *mask | 1U << slot : *mask & ~(1U << slot);
}

static void bind(BoundAtPoint *at, const WireName *name) {
    if (name->role == ROLE_SET) {
        if (name->slot >= BOUND_SETS)
            return;
        put(at->sets, &at->set_mask, name->slot, name->handle);
        at->changed_sets |= 1U << name->slot;
        return;
    }
    // A pipeline and shader objects displace each other.
    at->pipeline = name->role == ROLE_PIPELINE ? name->handle : 0;
    if (name->role != ROLE_SHADER)
        at->shader_mask = 0;
    else if (name->slot < BOUND_SHADERS)
        put(at->shaders, &at->shader_mask, name->slot, name->handle);
    at->changed_sets = UINT32_MAX;
}

static bool binds(const WireName *name) {
    return name->role == ROLE_SET || name->role == ROLE_PIPELINE || name->role == ROLE_SHADER ||
           name->role == ROLE_SHADER_GROUP;
}

void bound_follow(Bound *bound, const Names *names) {
    for (const WireName *name = names->items; name < names->items + names->count; name++) {
        if (!binds(name))
            continue;
        bound->changed_points |= (uint32_t)name->detail;
        for (uint32_t points = (uint32_t)name->detail; points;)
            bind(&bound->at[take_bit(&points)], name);
    }
    for (int point = 0; names->unbinds_sets && point < BIND_POINT_COUNT; point++)
        bound->at[point].set_mask = 0;
    for (uint32_t points = names->draws_at & bound->changed_points; points;)
        bound->at[take_bit(&points)].changed_sets = 0;
    bound->changed_points &= ~names->draws_at;
}

static void add_uses(const BoundAtPoint *at, WireRole role, uint64_t program, Names *names) {
    for (uint32_t slots = at->set_mask & at->changed_sets; slots;) {
        uint32_t slot = take_bit(&slots);
        NAMES_ADD(names, .handle = at->sets[slot], .detail = program,
                  .type = OBJECT_TYPE_VkDescriptorSet, .role = role, .slot = slot);
    }
}

void bound_add_uses(const Bound *bound, Names *names) {
    for (uint32_t points = names->draws_at & bound->changed_points; points;) {
        const BoundAtPoint *at = &bound->at[take_bit(&points)];
        if (at->pipeline)
            add_uses(at, ROLE_USED_BY_PIPELINE, at->pipeline, names);
        for (uint32_t stages = at->shader_mask; stages;)
            add_uses(at, ROLE_USED_BY_SHADER, at->shaders[take_bit(&stages)], names);
    }
}
