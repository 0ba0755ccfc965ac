/* Rough arithmetic for prices. Unlike libm's, it gives the same bits everywhere. */
#ifndef VB_START_ARITHMETIC_H
#define VB_START_ARITHMETIC_H

#include <stdint.h>

typedef union {
    float number;
    int32_t bits;
} vb_float_bits;

/* 2^exponent, for -126 to 127: straight between whole exponents, and so within 6%. */
static inline float vb_power(float exponent) {
    return (vb_float_bits){.bits = (int32_t)((exponent + 127) * 0x1p23F)}.number;
}

/* The inverse of vb_power. */
static inline float vb_logarithm(float number) {
    return (float)(vb_float_bits){.number = number}.bits * 0x1p-23F - 127;
}

static inline float vb_clampf(float value, float least, float most) {
    const float raised = value > least ? value : least;
    return raised < most ? raised : most;
}

/* The nearest whole number from least to most. */
static inline int64_t vb_round_within(double value, int64_t least, int64_t most) {
    if (value <= (double)least) return least;
    if (value >= (double)most) return most;
    return (int64_t)(value + (value < 0 ? -0.5 : 0.5));
}

/* A fixed scramble of k, spread evenly over 32 bits. */
static inline uint32_t vb_scrambled(uint32_t k) {
    k = (k + 1) * 0x9E3779B1U;
    k = (k ^ k >> 15) * 0x85EBCA77U;
    return k ^ k >> 13;
}

#endif
