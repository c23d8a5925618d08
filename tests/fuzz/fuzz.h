#pragma once

#include <stddef.h>
#include <stdint.h>

// libFuzzer's entry point.
int LLVMFuzzerTestOneInput(
	const uint8_t *data, size_t size); // NOLINT(readability-identifier-naming)
