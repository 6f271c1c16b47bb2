/* tower_packed.c where one product of two words has every coefficient of the product in a bit field of its own. */
#include "include/more_fields.h"

#define SF_BY_ONE_PRODUCT
#define sf_init_packed_tower sf_init_kronecker_tower
#include "field/tower_packed.c"
