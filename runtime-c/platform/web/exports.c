/* Follows a library named `app` in one unit, and gives JavaScript the calls that take or give a
 * struct. `cbackend/web/page/` is the other side. */

#define RZ_EXPORT(name) __attribute__((export_name(name)))

enum { RZ_PAGE_OUTPUT, RZ_PAGE_ERRORS, RZ_PAGE_RECORDING };

/* Any engine has twice as much. See `RZ_CHECK_DEPTH`. */
enum { RZ_PAGE_STACK = 256 * 1024 };

__attribute__((import_module("rizzo"), import_name("write"))) extern void
rz_page_write(int stream, const char *bytes, size_t size);

static void rz_page_write_output(void *context, const char *bytes, size_t size) {
  (void)context;
  rz_page_write(RZ_PAGE_OUTPUT, bytes, size);
}

static void rz_page_write_error(void *context, const char *bytes, size_t size) {
  (void)context;
  rz_page_write(RZ_PAGE_ERRORS, bytes, size);
}

__attribute__((unused)) static void rz_page_record(void *context, const char *bytes, size_t size) {
  (void)context;
  rz_page_write(RZ_PAGE_RECORDING, bytes, size);
}

RZ_EXPORT("start")
app_status rz_page_start(void *memory, size_t size, uint64_t seed, bool records) {
  app_config config = {
      .memory = memory,
      .memory_size = size,
      .stack_size = RZ_PAGE_STACK,
      .seed = seed,
      .write = rz_page_write_output,
      .write_error = rz_page_write_error,
  };
#if RZ_PAGE_CAN_RECORD
  config.record = records ? rz_page_record : NULL;
#else
  (void)records;
#endif
  return app_start(&config);
}

/* For when the engine's stack ran out first. */
RZ_EXPORT("overflow") void rz_page_overflow(void) {
  rz_fail_stack_overflow();
}
