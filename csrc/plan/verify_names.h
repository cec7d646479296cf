// The first step of the verifier: finds what each name stands for, and checks arguments' types.
#ifndef SYSTOLE_PLAN_VERIFY_NAMES_H
#define SYSTOLE_PLAN_VERIFY_NAMES_H

#include "plan/verifier.h"

bool verify_names(Verifier *verifier, bool with_tree);

#endif
