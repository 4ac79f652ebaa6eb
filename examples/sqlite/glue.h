/* The calls of SQLite that `@extern` cannot make itself: they give a result through a pointer, or
 * take a function. */
#ifndef GLUE_H
#define GLUE_H

#include <sqlite3.h>

/* Each of these two gives NULL if it fails. */
sqlite3 *open_database(const char *path);
sqlite3_stmt *prepare_statement(sqlite3 *database, const char *sql);

int bind_text_copy(sqlite3_stmt *statement, int position, const char *text);

#endif
