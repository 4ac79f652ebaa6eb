/* For a system without signals, sockets or terminal modes. A program that uses a port is refused
 * when it is compiled. */
#include "../interrupt.h"
#include "../sockets/connect.h"
#include "../sockets/listen.h"
#include "../system.h"
#include "../terminal.h"

static const char rzw_no_sockets[] = "this system has no sockets";

volatile sig_atomic_t rzw_interruption;

void rzw_interrupt_start(void) {
}
void rzw_interrupt_stop(void) {
}

int rzw_interrupt_descriptor(void) {
  return -1;
}

bool rzw_terminal_take(void) {
  return false;
}

void rzw_terminal_restore(void) {
}

int rzw_columns_of(const char *bytes, size_t size) {
  (void)bytes;
  (void)size;
  return 1;
}

const char *rzw_listen(rz_address address) {
  (void)address;
  return rzw_no_sockets;
}

void rzw_listen_close(rz_address address) {
  (void)address;
}

int rzw_listen_poll(void) {
  return -1;
}

void rzw_listen_stop(void) {
}

int64_t rzw_connect(int port, const char **failure) {
  (void)port;
  *failure = rzw_no_sockets;
  return -1;
}

void rzw_connect_send(int64_t number, const char *bytes, size_t size) {
  (void)number;
  (void)bytes;
  (void)size;
}

void rzw_connect_finish(int64_t number) {
  (void)number;
}

int rzw_connect_poll(void) {
  return -1;
}

void rzw_connect_flush(void) {
}
void rzw_connect_stop(void) {
}
