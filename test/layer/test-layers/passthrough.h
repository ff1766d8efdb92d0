// A layer that does nothing, to which each of the tests' layers adds its own part.
#pragma once
#include <vulkan/vk_layer.h>

// Returns the function that stands for the command: the layer's own, or `next`.
PFN_vkVoidFunction intercept(const char *name, PFN_vkVoidFunction next);
