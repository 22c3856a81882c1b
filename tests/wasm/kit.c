/* Registers the test kit where nothing can be loaded. */
#include "../kit/kit.h"

__attribute__((constructor)) static void register_kit(void) {
  sqlite3_auto_extension((void (*)(void))sqlite3_kit_init);
}
