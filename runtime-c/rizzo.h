/* Everything that a generated program uses. */
#ifndef RZ_RIZZO_H
#define RZ_RIZZO_H

#include "failure.h"
#include "heap/heap.h"
#include "program.h"
#include "reactive/channel.h"
#include "reactive/later.h"
#include "reactive/observer.h"
#include "reactive/signals.h"
#include "reactive/step.h"
#include "reactive/turns/sent.h"
#include "reactive/turns/stale.h"
#include "values/array.h"
#include "values/call.h"
#include "values/closure.h"
#include "values/number.h"
#include "values/output.h"
#include "values/random.h"
#include "values/text.h"
#include "values/vector.h"

#endif
