#include "simplex/rules.h"

#include <string.h>

static const vb_pivot_rule *const rules[] = {&vb_dantzig, &vb_fast};

const vb_pivot_rule *vb_pivot_rule_at(int k) {
    return k >= 0 && (size_t)k < sizeof rules / sizeof rules[0] ? rules[k] : NULL;
}

const vb_pivot_rule *vb_pivot_rule_named(const char *name) {
    for (int k = 0; vb_pivot_rule_at(k); k++) {
        if (strcmp(rules[k]->name, name) == 0) return rules[k];
    }
    return NULL;
}
