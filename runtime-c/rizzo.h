/* Everything that a generated program uses. */
#ifndef RZ_RIZZO_H
#define RZ_RIZZO_H

#include "array.h"
#include "channel.h"
#include "closure.h"
#include "failure.h"
#include "heap.h"
#include "later.h"
#include "number.h"
#include "observer.h"
#include "output.h"
#include "program.h"
#include "random.h"
#include "signals.h"
#include "step.h"
#include "text.h"
#include "vector.h"

#endif
