#include "shadow/objects/bound.h"

#include "os/os.h"
#include "shadow/objects/descriptors.h"

// A pipeline or a shader object, with a set that has gaps or with pushed descriptors that do.
typedef struct Pairing {
    uint64_t program, set, unpushed;
    uint32_t device, number;
    ObjectType type; // The program's.
} Pairing;

// Removes the lowest bit of a mask that is not 0, and returns its number.
static uint32_t take_bit(uint32_t *mask) {
    uint32_t bit = (uint32_t)__builtin_ctz(*mask);
    *mask &= *mask - 1;
    return bit;
}

void bound_clear(Bound *bound) {
    bound->changed_points = 0;
    bound->is_incomplete = false;
    for (BoundAtPoint *at = bound->at; at < bound->at + BIND_POINT_COUNT; at++)
        memset(at, 0, offsetof(BoundAtPoint, sets));
}

static bool has_gaps(uint32_t device, uint64_t handle) {
    const Object *set = object_find(device, OBJECT_TYPE_VkDescriptorSet, handle);
    return set && (LOAD(set->may_lack_descriptors) || LOAD(set->is_broken));
}

// Stops, and returns true, as soon as `visit` does.
static bool any_pairing(const Bound *bound, Seen *seen, uint32_t device, uint32_t points,
                        bool (*visit)(const Pairing *pairing, Seen *seen), bool *has_any) {
    for (points &= bound->changed_points; points;) {
        const BoundAtPoint *at = &bound->at[take_bit(&points)];
        for (uint32_t numbers = at->set_mask & at->changed_sets; numbers;) {
            uint32_t number = take_bit(&numbers);
            bool is_push = at->push_mask >> number & 1;
            if (is_push ? !at->unpushed : !has_gaps(device, at->sets[number]))
                continue;
            *has_any = true;
            Pairing pairing = {at->pipeline, at->sets[number], is_push ? at->unpushed : 0,
                               device,       number,           OBJECT_TYPE_VkPipeline};
            if (at->pipeline && visit(&pairing, seen))
                return true;
            pairing.type = OBJECT_TYPE_VkShaderEXT;
            for (uint32_t stages = at->shader_mask; stages;) {
                pairing.program = at->shaders[take_bit(&stages)];
                if (visit(&pairing, seen))
                    return true;
            }
        }
    }
    return false;
}

static uint64_t digest_of(const Pairing *pairing) {
    uint64_t digest = digest_with(digest_with(pairing->type, pairing->program), pairing->set);
    return digest_with(digest_with(digest, pairing->unpushed), pairing->number) | 1;
}

static bool remember(const Pairing *pairing, Seen *seen) {
    if (!seen_has(seen, digest_of(pairing)))
        seen_add(seen, digest_of(pairing));
    return false;
}

static bool may_fail(const Pairing *pairing) {
    const Object *program = object_peek(pairing->device, pairing->type, pairing->program);
    const Object *bound =
        object_peek(pairing->device,
                    pairing->unpushed ? OBJECT_TYPE_VkPipelineLayout : OBJECT_TYPE_VkDescriptorSet,
                    pairing->set);
    if (!program || program->is_ambiguous)
        return false;
    if (!details_of(bound))
        return pairing->unpushed;
    if (!program->details || bound->is_broken)
        return true;
    const Set *set = pairing->unpushed ? NULL : bound->details;
    return uses_may_fail(program->details, pairing->number, set ? set->layout : bound->details, set,
                         pairing->unpushed);
}

static bool is_doubtful(const Pairing *pairing, Seen *seen) {
    if (seen_has(seen, digest_of(pairing)))
        return false;
    os_lock();
    bool is_found = may_fail(pairing);
    os_unlock();
    return is_found;
}

bool bound_is_doubtful(const Bound *bound, Seen *seen, uint32_t device, Names *names,
                       uint32_t points) {
    return bound->is_incomplete ||
           any_pairing(bound, seen, device, points, is_doubtful, &names->meets_gaps);
}

static void put(uint64_t *slots, uint32_t *mask, uint32_t slot, uint64_t handle) {
    slots[slot] = handle;
    *mask = handle ? *mask | 1U << slot : *mask & ~(1U << slot);
}

static void bind_program(BoundAtPoint *at, const WireName *name) {
    // A pipeline and shader objects displace each other.
    at->pipeline = name->role == ROLE_PIPELINE ? name->handle : 0;
    if (name->role == ROLE_SHADER)
        put(at->shaders, &at->shader_mask, name->slot, name->handle);
    else
        at->shader_mask = 0;
    at->changed_sets = UINT32_MAX;
}

static void bind_set(BoundAtPoint *at, const WireName *name) {
    put(at->sets, &at->set_mask, name->slot, name->handle);
    at->changed_sets |= 1U << name->slot;
    at->push_mask &= ~(1U << name->slot);
}

// Where the checker may keep earlier pushes, this starts afresh, and so only asks more.
static void push(BoundAtPoint *at, const WireName *name, const Pushed *pushed) {
    if (at->push_mask != 1U << name->slot || at->pushed_to != pushed->layout_id)
        at->unpushed = pushed->required_bits;
    at->set_mask &= ~at->push_mask;
    bind_set(at, name);
    at->push_mask = 1U << name->slot;
    at->pushed_to = pushed->layout_id;
    // The last bit stands for many bindings.
    at->unpushed &= ~(pushed->bits & INT64_MAX);
}

void bound_follow(Bound *bound, Seen *seen, uint32_t device, const Names *names,
                  const WireName *name) {
    uint32_t role = name->role;
    uint32_t points = role == ROLE_PUSHED ? 0 : (uint32_t)name->detail;
    if (role == ROLE_DRAW && names->meets_gaps)
        any_pairing(bound, seen, device, points, remember, &(bool){false});
    bound->changed_points =
        role == ROLE_DRAW ? bound->changed_points & ~points : bound->changed_points | points;
    if (role == ROLE_UNBIND_ALL)
        bound_clear(bound);
    else if (points && name->slot >= (role == ROLE_SHADER ? BOUND_SHADERS : BOUND_SETS))
        bound->is_incomplete = true;
    else
        while (points) {
            BoundAtPoint *at = &bound->at[take_bit(&points)];
            if (role == ROLE_DRAW)
                at->changed_sets = 0;
            else if (role == ROLE_SET)
                bind_set(at, name);
            else if (role == ROLE_PUSH)
                push(at, name, &names->pushed);
            else if (role != ROLE_UNBIND_SETS)
                bind_program(at, name);
        }
}
