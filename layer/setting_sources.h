// Gathering what an instance's settings can come from. The checker reads and checks them.
#pragma once

#include "trailer.h"

WireInstance capture_setting_sources(Trailer *trailer, const void *instance_chain);
