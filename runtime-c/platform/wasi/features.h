/* WASI's C library is near enough to POSIX for some of that platform's files. */
#ifndef RZ_WASI_FEATURES_H
#define RZ_WASI_FEATURES_H

#include "../posix/features.h"

#define _WASI_EMULATED_SIGNAL 1

#endif
