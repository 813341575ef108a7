#pragma once
#include <stdlib.h>
#define TUNE(name, value)                                                                          \
    (__extension__({                                                                               \
        static double v_;                                                                          \
        static int k_;                                                                             \
        if (!k_) {                                                                                 \
            const char *e_ = getenv(#name);                                                        \
            v_ = e_ ? atof(e_) : (value);                                                          \
            k_ = 1;                                                                                \
        }                                                                                          \
        v_;                                                                                        \
    }))
