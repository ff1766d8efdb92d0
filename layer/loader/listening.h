// Under `vkpool run --with-layer`: hearing the layers below, through messengers of the shim's own.
// Call all of these without the lock.
#pragma once

#include "dispatch/dispatch.h"

typedef struct Listener Listener;

// NULL unless the run asks for one. Otherwise replaces `*create_info` by what to create the
// instance with. `below` is the loader's link to the next layer.
Listener *listener_create(const VkInstanceCreateInfo **create_info,
                          const VkLayerInstanceLink *below);

// The rest do nothing for NULL.

// Once the checker knows the instance.
void listener_start(Listener *listener, Instance *instance);
// Before the instance is destroyed. What is said during that is still heard.
void listener_stop(Listener *listener);
void listener_free(Listener *listener);
