#include "ui/rw-mode.h"

const RwMode *const rw_modes[] = {
  NULL,
};
