/* Gives kmp to every connection of a program that cannot load extensions. Compile it with the
 * amalgamation, either into the program or as a library for LD_PRELOAD. */
#include "kmp.h"

__attribute__((constructor)) static void register_kmp(void) {
  sqlite3_auto_extension((void (*)(void))sqlite3_kmp_init);
}
