#include "shadow/objects/bound.h"

#include "os/os.h"
#include "shadow/objects/descriptors.h"

// A pipeline or a shader object at a draw, with a set that has gaps or with what has been pushed.
typedef struct Pairing {
    uint64_t program, set; // Without a set, it is about the program's push descriptors.
    uint32_t device, number;
    ObjectType type; // The program's.
    const BoundAtPoint *at;
} Pairing;

typedef bool (*PairingTest)(const Pairing *pairing, Seen *seen);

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

static bool with_any_program(Pairing pairing, Seen *seen, PairingTest test, Names *names) {
    names->has_pairings = true;
    pairing.type = OBJECT_TYPE_VkPipeline;
    pairing.program = pairing.at->pipeline;
    bool is_found = pairing.program && test(&pairing, seen);
    pairing.type = OBJECT_TYPE_VkShaderEXT;
    for (uint32_t stages = pairing.at->shader_mask; stages && !is_found;) {
        pairing.program = pairing.at->shaders[take_bit(&stages)];
        is_found = test(&pairing, seen);
    }
    return is_found;
}

static bool any_pairing(const Bound *bound, Seen *seen, uint32_t device, Names *names,
                        PairingTest test) {
    for (uint32_t points = names_draw_points(names) & bound->changed_points; points;) {
        const BoundAtPoint *at = &bound->at[take_bit(&points)];
        Pairing pairing = {.device = device, .number = at->push_number, .at = at};
        if (at->may_need_push && with_any_program(pairing, seen, test, names))
            return true;
        for (uint32_t numbers = at->set_mask & at->changed_sets; numbers;) {
            pairing.number = take_bit(&numbers);
            pairing.set = at->sets[pairing.number];
            const Object *set = object_find(device, OBJECT_TYPE_VkDescriptorSet, pairing.set);
            if (set && (LOAD(set->may_lack_descriptors) || LOAD(set->is_broken)) &&
                with_any_program(pairing, seen, test, names))
                return true;
        }
    }
    return false;
}

static uint64_t digest_of(const Pairing *pairing) {
    const Pushed *pushed = &pairing->at->pushed;
    uint64_t set = pairing->set ? pairing->set : digest_with(pushed->definition, pushed->bits);
    uint64_t digest = digest_with(digest_with(pairing->type, pairing->program), set);
    return digest_with(digest, pairing->number) | 1;
}

static bool remember(const Pairing *pairing, Seen *seen) {
    if (!seen_has(seen, digest_of(pairing)))
        seen_add(seen, digest_of(pairing));
    return false;
}

static bool push_may_fail(const Object *program, const BoundAtPoint *at) {
    const Layout *layout = program->push_layout;
    if (!layout)
        return false;
    bool is_its_own =
        at->push_number == program->push_number && at->pushed.definition == layout->definition;
    // The last bit stands for many bindings.
    uint64_t missing = layout->required_bits & ~(is_its_own ? at->pushed.bits & INT64_MAX : 0);
    return program->is_broken || (missing && uses_may_fail(program->details, program->push_number,
                                                           layout, NULL, missing));
}

static bool may_fail(const Pairing *pairing) {
    const Object *program = object_peek(pairing->device, pairing->type, pairing->program);
    if (!program || program->is_ambiguous)
        return false;
    if (!pairing->set)
        return push_may_fail(program, pairing->at);
    const Object *object = object_peek(pairing->device, OBJECT_TYPE_VkDescriptorSet, pairing->set);
    const Set *set = details_of(object);
    return set && (object->is_broken ||
                   uses_may_fail(program->details, pairing->number, set->layout, set, 0));
}

static bool is_doubtful(const Pairing *pairing, Seen *seen) {
    if (seen_has(seen, digest_of(pairing)))
        return false;
    os_lock();
    bool is_found = may_fail(pairing);
    os_unlock();
    return is_found;
}

bool bound_is_doubtful(const Bound *bound, Seen *seen, uint32_t device, Names *names) {
    return bound->is_incomplete || any_pairing(bound, seen, device, names, is_doubtful);
}

static void put(uint64_t *slots, uint32_t *mask, uint32_t slot, uint64_t handle) {
    slots[slot] = handle;
    *mask = handle ? *mask | 1U << slot : *mask & ~(1U << slot);
}

static void bind_program(BoundAtPoint *at, uint32_t device, const WireName *name) {
    const Object *program = object_find(device, name->type, name->handle);
    // A pipeline and shader objects displace each other.
    at->pipeline = name->role == ROLE_PIPELINE ? name->handle : 0;
    if (name->role == ROLE_SHADER)
        put(at->shaders, &at->shader_mask, name->slot, name->handle);
    else
        at->shader_mask = 0;
    at->may_need_push = (at->may_need_push && at->shader_mask) || (program && program->push_layout);
    at->changed_sets = UINT32_MAX;
}

// A push has no set, and a set nothing pushed.
static void bind_set(BoundAtPoint *at, uint32_t number, uint64_t set, const Pushed *pushed) {
    put(at->sets, &at->set_mask, number, set);
    at->changed_sets |= 1U << number;
    bool is_there = at->push_number == number;
    if (pushed && is_there && at->pushed.definition == pushed->definition)
        at->pushed.bits |= pushed->bits;
    else if (pushed || is_there) {
        at->push_number = number;
        at->pushed = pushed ? *pushed : (Pushed){0};
    }
}

void bound_follow(Bound *bound, Seen *seen, uint32_t device, Names *names, const WireName *name) {
    uint32_t role = name->role;
    if (role == ROLE_UNBIND_ALL)
        bound_clear(bound);
    if (role == ROLE_UNBIND_ALL || role == ROLE_PUSHED)
        return;
    if (role == ROLE_DRAW && names->has_pairings)
        any_pairing(bound, seen, device, names, remember);
    uint32_t points = (uint32_t)name->detail;
    bound->changed_points =
        role == ROLE_DRAW ? bound->changed_points & ~points : bound->changed_points | points;
    bound->is_incomplete |= name->slot >= (role == ROLE_SHADER ? BOUND_SHADERS : BOUND_SETS);
    while (points && !bound->is_incomplete) {
        BoundAtPoint *at = &bound->at[take_bit(&points)];
        if (role == ROLE_DRAW)
            at->changed_sets = 0;
        else if (role == ROLE_SET)
            bind_set(at, name->slot, name->handle, NULL);
        else if (role == ROLE_PUSH)
            bind_set(at, name->slot, 0, &names->pushed);
        else if (role != ROLE_UNBIND_SETS)
            bind_program(at, device, name);
    }
}
