// The program's debug callbacks, and delivering the checker's messages to them.
#pragma once

#include "dispatch/dispatch.h"

#define UTILS_MESSENGER VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT
#define REPORT_CALLBACK VK_STRUCTURE_TYPE_DEBUG_REPORT_CALLBACK_CREATE_INFO_EXT

// Call these without the lock.

// `info` is either kind of create info, or garbage. `handle` is 0 for one that is chained to
// VkInstanceCreateInfo, which hears only of the instance's creation and destruction.
void messenger_add(Instance *instance, uint64_t handle, VkStructureType info_type,
                   const void *info);
void messenger_remove(Instance *instance, uint64_t handle, VkStructureType info_type);

// These need the lock.

void messengers_clear(Instance *instance);
bool messengers_exist(const Instance *instance);
// Releases the lock meanwhile. Returns whether the call is refused.
bool messengers_deliver(Instance *instance, const WireReply *reply);
// For a reply without findings, whose messages are only lines for stderr. Keeps the lock.
void messengers_print_notices(const WireReply *reply);
