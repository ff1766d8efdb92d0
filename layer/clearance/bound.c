#include "clearance/bound.h"

#define EACH_BIT(bit, mask)                                                                        \
    for (uint32_t rest_##bit = (mask), bit = 0;                                                    \
         rest_##bit && (bit = (uint32_t)__builtin_ctz(rest_##bit), true);                          \
         rest_##bit &= rest_##bit - 1)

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
        EACH_BIT(point, (uint32_t)name->detail) {
            bind(&bound->at[point], name);
        }
    }
    for (int point = 0; names->unbinds_sets && point < BIND_POINT_COUNT; point++)
        bound->at[point].set_mask = 0;
    EACH_BIT(point, names->draws_at & bound->changed_points) {
        bound->at[point].changed_sets = 0;
    }
    bound->changed_points &= ~names->draws_at;
}

static void add_uses(const BoundAtPoint *at, WireRole role, uint64_t program, Names *names) {
    EACH_BIT(slot, at->set_mask & at->changed_sets) {
        NAMES_ADD(names, .handle = at->sets[slot], .detail = program,
                  .type = OBJECT_TYPE_VkDescriptorSet, .role = role, .slot = slot);
    }
}

void bound_add_uses(const Bound *bound, Names *names) {
    EACH_BIT(point, names->draws_at & bound->changed_points) {
        const BoundAtPoint *at = &bound->at[point];
        if (at->pipeline)
            add_uses(at, ROLE_USED_BY_PIPELINE, at->pipeline, names);
        EACH_BIT(stage, at->shader_mask) {
            add_uses(at, ROLE_USED_BY_SHADER, at->shaders[stage], names);
        }
    }
}
