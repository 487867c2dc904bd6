// The header under its name on an AVR.
#include "../pgmspace.h"
