// What the program enabled on a device, and what the driver reports of it. Call without the lock.
#pragma once

#include "dispatch.h"
#include "trailer.h"

WireDevice capture_device_facts(Trailer *trailer, const Instance *instance,
                                VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info);
