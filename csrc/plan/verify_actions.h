// The second step of the verifier: executes the actions, and adds up their costs.
#ifndef SYSTOLE_PLAN_VERIFY_ACTIONS_H
#define SYSTOLE_PLAN_VERIFY_ACTIONS_H

#include "plan/verifier.h"

bool verify_actions(Verifier *verifier);

#endif
