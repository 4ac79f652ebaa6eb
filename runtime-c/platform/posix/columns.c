#include "../platform.h"

#include <locale.h>
#include <wchar.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

/* Text is UTF-8 whatever the user's locale is. Systems differ in which of these they have. */
static locale_t rzw_open_utf8_locale(void) {
  locale_t locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  return locale != (locale_t)0 ? locale : newlocale(LC_CTYPE_MASK, "en_US.UTF-8", (locale_t)0);
}

int rzw_columns_of(const char *bytes, size_t size) {
  locale_t utf8 = size == 1 ? (locale_t)0 : rzw_open_utf8_locale();
  if (utf8 == (locale_t)0) {
    return 1;
  }
  locale_t previous = uselocale(utf8);
  wchar_t point;
  int columns = mbrtowc(&point, bytes, size, &(mbstate_t){0}) == size ? wcwidth(point) : -1;
  uselocale(previous);
  freelocale(utf8);
  return columns < 0 ? 1 : columns;
}
