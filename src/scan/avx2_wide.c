/* The portable kernels on 64-bit lanes, compiled for AVX2. */
#include <stdint.h>

typedef int64_t lane;
#define LANE_MAX INT64_MAX
#include "scan/portable.h"

const vb_kernels vb_avx2_wide = PORTABLE_KERNELS;
