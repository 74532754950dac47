/* The source of winners for a cyclic oracle. */
#include "../core.h"

extern const Source cyclic_walk;
