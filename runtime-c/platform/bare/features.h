/* What picolibc's headers must declare. Every unit of this platform begins with this. */
#ifndef RZ_BARE_FEATURES_H
#define RZ_BARE_FEATURES_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE 1
#endif

#endif
