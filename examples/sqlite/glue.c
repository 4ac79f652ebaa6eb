#include "glue.h"

#include <stddef.h>

sqlite3 *open_database(const char *path) {
  sqlite3 *database = NULL;
  if (sqlite3_open(path, &database) == SQLITE_OK) {
    return database;
  }
  sqlite3_close(database);
  return NULL;
}

sqlite3_stmt *prepare_statement(sqlite3 *database, const char *sql) {
  sqlite3_stmt *statement = NULL;
  sqlite3_prepare_v2(database, sql, -1, &statement, NULL);
  return statement;
}

int bind_text_copy(sqlite3_stmt *statement, int position, const char *text) {
  return sqlite3_bind_text(statement, position, text, -1, SQLITE_TRANSIENT);
}
