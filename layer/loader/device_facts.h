// What the program enabled on a device, and what the driver reports of it. Call without the lock.
#pragma once

#include "channel/payload.h"
#include "dispatch/dispatch.h"

WireDevice capture_device_facts(Payload *payload, const Instance *instance,
                                VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info);
