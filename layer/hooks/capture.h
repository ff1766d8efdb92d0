// What generated entry points call for arguments that need more than the registry says. All are
// called without the lock.
#pragma once

#include "intercept/call.h"

// After the driver has made the objects. `made` is an array of their handles.
void capture_creation(Call *call, WireCreation *to, const void *made, uint32_t count);
void capture_buffer(WireCreation *to, const void *info);
// Copies the create info, and makes the object's shape a digest of that.
void capture_description(Call *call, WireCreation *to, const void *info, const Shape *shape);
void hint_render_pass(const Call *call, WireCreation *to);
void hint_render_pass2(const Call *call, WireCreation *to);
void capture_set_layout(Call *call, WireCreation *to, const void *info);
void capture_template(Call *call, WireCreation *to, const void *info);

void capture_module(Call *call, WireCreation *to, const void *info);
void capture_shaders(Call *call, WireCreation *to, const void *infos);
void capture_graphics_pipelines(Call *call, WireCreation *to, const void *infos);
void capture_compute_pipelines(Call *call, WireCreation *to, const void *infos);
// For any other structure with a list of stages, which these all begin alike.
void capture_staged_pipelines(Call *call, WireCreation *to, const void *infos, size_t info_size,
                              size_t layout_offset);

// Whether a swapchain's presents hold their semaphores. One with a shared image never gives it
// back.
static inline bool holds_semaphores(uint32_t present_mode) {
    return present_mode != VK_PRESENT_MODE_SHARED_DEMAND_REFRESH_KHR &&
           present_mode != VK_PRESENT_MODE_SHARED_CONTINUOUS_REFRESH_KHR;
}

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

// A push into the set with that number. `place` is that of a buffer among the writes.
typedef struct Push {
    uint64_t buffer, layout;
    uint32_t set;
} Push;

void name_pushed_writes(Names *names, Push push, uint32_t bind_points, uint32_t place,
                        uint32_t count, const void *writes);
void name_pushed_template(Names *names, Push push, uint64_t update_template, const void *data);

// Whether the create info of a fence or a semaphore gives its payload a name.
bool capture_has_name(Call *call, const void *create_info);
