// Gathering what an instance's settings can come from. The checker reads and checks them.
#pragma once

#include "channel/payload.h"

WireInstance capture_setting_sources(Payload *payload, const void *instance_chain);
