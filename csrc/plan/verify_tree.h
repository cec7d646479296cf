// The third step of the verifier: checks that the tree decomposes the initial network.
#ifndef SYSTOLE_PLAN_VERIFY_TREE_H
#define SYSTOLE_PLAN_VERIFY_TREE_H

#include "plan/verifier.h"

// If `derive`, it fills the result's derivations.
bool verify_tree(Verifier *verifier, bool derive);

#endif
