/* For a system with one thread. C sends during a call, or from an interrupt, which ends a wait. */
#include "../foreign/bell.h"

int rzf_bell_descriptor(void) {
  return -1;
}

void rzf_bell_ring(void) {
}
void rzf_bell_silence(void) {
}
