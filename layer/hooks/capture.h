// What generated entry points call for arguments that need more than the registry says. All are
// called without the lock, unless they say otherwise.
#pragma once

#include "intercept/call.h"

// Needs the lock. The `shape` of the new object at that index.
uint64_t hint_shape(const Call *call, uint32_t index);

// Before the call goes down.
void capture_destruction(Call *call, WireDestruction *to, ObjectType type, const void *handles,
                         uint32_t count);
void capture_update(Call *call, WireUpdate *to, uint32_t write_count, const void *writes,
                    uint32_t copy_count, const void *copies);
void capture_template_update(Call *call, WireUpdate *to, uint64_t set, uint64_t update_template,
                             const void *data);

// These add to the digest, from the copies of a call's arguments.
void hint_value(Call *call, uint64_t value);
void hint_pass_begin(Call *call, WireSpan info, uint32_t contents);
void hint_rendering(Call *call, WireSpan copy);
void hint_query(Call *call, uint64_t pool, uint32_t flags, uint32_t index);
// Returns the framebuffer that a secondary names, if that counts.
uint64_t hint_continuation(Call *call, WireSpan begin_info);

// A push into the set with that number.
typedef struct Push {
    uint64_t buffer, layout;
    uint32_t set;
} Push;

void name_pushed_writes(Names *names, Push push, uint32_t bind_points, uint32_t count,
                        const void *writes);
void name_pushed_template(Names *names, Push push, uint64_t update_template, const void *data);
